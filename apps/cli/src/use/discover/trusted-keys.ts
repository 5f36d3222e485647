import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { agentCapabilities, KEYS_PATH, type PublicKeys, readPublicKeys } from '#formats';
import { decodeText } from '#manifest';
import { namedUrl, registryUrl, networkOf } from '../../shared/connection/connection.js';
import { CliError, UsageError } from '../../shared/failure.js';
import { fileError } from '../../shared/files.js';
import { exchange } from '../../shared/hosts/fetch-document.js';
import { type Lookup, tlsFor } from '../../shared/hosts/lookups.js';
import type { Context } from '../../shared/terminal/context.js';

export interface TrustedKeys {
  keys: PublicKeys;
  /** The file or the URL. */
  source: string;
  /** Completes "It is trusted because". */
  reason: string;
}

export interface KeyChoice {
  key?: string;
  anonymous?: boolean;
  /** The domain's own host, if the document is read from somewhere else. */
  domainHost?: Pick<Lookup, 'url' | 'resolve'>;
}

/**
 * The keys to verify with. They never come from a copy, since whoever could change the document there could change the
 * keys beside it.
 */
export async function trustedKeys(context: Context, lookup: Lookup, choice: KeyChoice): Promise<TrustedKeys> {
  if (choice.key !== undefined) return fromFile(context, choice.key);
  const isRegistrys = namedUrl(context) !== undefined || !(lookup.isDirect || choice.domainHost);
  const { url, resolve: find } = isRegistrys
    ? { url: new URL(registryUrl(context) + KEYS_PATH), resolve: undefined }
    : keysAt(choice.domainHost ?? ownHost(lookup));
  const reply = await exchange({ url, resolve: find, tls: tlsFor(context, [url], choice) }, networkOf(context));
  const refuse = (why: string): CliError =>
    new CliError('unknown_key', `${url.href} gives no keys. ${why} Name a key with --key.`);
  if (reply.status !== 200) throw refuse(`It answered ${reply.status}.`);
  const who = isRegistrys ? 'the configured registry' : "the team's own host";
  const reason = `${who} lists it at ${url.href}${url.protocol === 'http:' ? ', though without TLS' : ''}`;
  return { keys: readKeys(reply.body, refuse), source: url.href, reason };
}

function keysAt(host: NonNullable<KeyChoice['domainHost']>): NonNullable<KeyChoice['domainHost']> {
  return { url: new URL(KEYS_PATH, host.url), resolve: host.resolve };
}

function ownHost(lookup: Lookup): Lookup {
  if (lookup.url.pathname.replace(/^\/domains\/[^/]+/, '') === agentCapabilities.path) return lookup;
  throw new UsageError("This address is a copy, so it cannot vouch for a key. Name the team's host with --as-host.");
}

function fromFile({ io }: Context, file: string): TrustedKeys {
  let bytes: Buffer;
  try {
    bytes = readFileSync(resolve(io.cwd, file));
  } catch (error) {
    throw new UsageError(fileError('read', `${file} (--key)`, error).message);
  }
  const keys = readKeys(bytes, (why) => new UsageError(`${file} (--key) cannot be used. ${why}`));
  return { keys, source: file, reason: `it is in ${file}` };
}

function readKeys(bytes: Uint8Array, refuse: (why: string) => Error): PublicKeys {
  try {
    return readPublicKeys(decodeText(bytes));
  } catch (error) {
    throw refuse((error as Error).message);
  }
}
