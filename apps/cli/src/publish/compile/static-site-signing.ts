import { type Command, InvalidArgumentError } from 'commander';
import {
  agentCapabilities,
  KEYS_PATH,
  readSigningKey,
  SIGNATURE_PATH,
  SignatureError,
  signDocument,
  type SigningKey,
} from '#formats';
import type { Manifest } from '#manifest';
import { parseLifetime } from '../../shared/arguments.js';
import { CliError, UsageError } from '../../shared/failure.js';
import { displayName, readInput } from '../../shared/files.js';
import { type Io, setting } from '../../shared/io.js';
import type { Site } from './static-site.js';

const KEY_VARIABLE = 'FRONTDESK_SIGN_KEY';
const MAX_KEY_BYTES = 64 * 1024;
/** A signature lasts long, since a site is signed only when CI runs, which may be seldom. */
const DEFAULT_LIFE_SECONDS = 30 * 24 * 60 * 60;
const MAX_LIFE_SECONDS = 365 * 24 * 60 * 60;

export interface SigningOptions {
  signKey?: string;
  signFor?: number;
}

export function addSigningOptions(command: Command): Command {
  return command
    .option('--sign-key <file>', `sign the site with this private key (or put the key in ${KEY_VARIABLE})`)
    .option('--sign-for <time>', 'how long the signature lasts, such as 12h (default: 30d)', parseLife);
}

/** Adds the signature and the key set, if a key is given. Returns a line that says so. */
export async function signSite(io: Io, site: Site, manifest: Manifest, options: SigningOptions): Promise<string[]> {
  const key = await keyOf(io, options);
  if (!key) {
    if (options.signFor !== undefined) throw new UsageError(`--sign-for needs --sign-key or ${KEY_VARIABLE}.`);
    return [];
  }
  const publicHost = URL.parse(setting(io.env, 'FRONTDESK_PUBLIC_URL') ?? '')?.hostname;
  const hosts = manifest.hosts.length > 0 || !publicHost ? manifest.hosts : [publicHost];
  if (hosts.length === 0) throw new UsageError("A signature names the site's host. Give it with --host.");

  const iat = Math.floor(Date.now() / 1000);
  const exp = iat + (options.signFor ?? DEFAULT_LIFE_SECONDS);
  const claims = { iat, exp, org_id: manifest.org_id, hosts, registry: publicHost };
  site.set(SIGNATURE_PATH, await signDocument(site.get(agentCapabilities.path)!, claims, key));
  site.set(KEYS_PATH, JSON.stringify({ keys: [key.publicKey] }));
  return [`Signed for ${hosts.join(', ')} until ${new Date(exp * 1000).toISOString()}, with key ${key.publicKey.kid}.`];
}

async function keyOf(io: Io, { signKey }: SigningOptions): Promise<SigningKey | undefined> {
  // Catch a key that was passed in place of a file name, or the error for a missing file would print it.
  if (signKey?.includes('PRIVATE KEY'))
    throw new UsageError(`--sign-key takes the name of a file. Put the key itself in ${KEY_VARIABLE}.`);
  const pem = signKey === undefined ? setting(io.env, KEY_VARIABLE) : await readInput(io, signKey, MAX_KEY_BYTES);
  try {
    return pem === undefined ? undefined : readSigningKey(pem.toString());
  } catch (error) {
    if (!(error instanceof SignatureError)) throw error;
    const place = signKey === undefined ? KEY_VARIABLE : displayName(signKey);
    throw new CliError('key_invalid', `Cannot sign with ${place}. ${error.message}`);
  }
}

function parseLife(text: string): number {
  const seconds = parseLifetime(text);
  if (seconds === 'never' || seconds > MAX_LIFE_SECONDS) throw new InvalidArgumentError('The longest is 365d.');
  return seconds;
}
