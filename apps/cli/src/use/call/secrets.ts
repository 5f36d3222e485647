import { readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { decodeText } from '#manifest';
import { type Credential, type OAuthClient, readAuthorities, readClientCertificate } from '#outbound';
import { homeFolder } from '../../shared/config-folder.js';
import { CliError } from '../../shared/failure.js';
import { fileError } from '../../shared/files.js';
import { type Io, setting } from '../../shared/io.js';
import type { Secret, ServerCredentials } from './credentials-schema.js';

/** One origin's entry, with its variables and files read. */
export interface Secrets extends Pick<Credential, 'bearer' | 'certificate' | 'oauth'> {
  headers: Record<string, string>;
  /** For operations only, since only a spec says where it goes. */
  apiKey?: string;
  caFile?: string;
}

interface Source {
  io: Io;
  /** The credentials file. */
  file: string;
  origin: string;
  registryTokens: string[];
}

export function readSecrets(entry: ServerCredentials, { io, file, origin, registryTokens }: Source): Secrets {
  const refuse = (reason: string): never => {
    throw new CliError('credentials_invalid', `The entry for ${origin} in ${file} cannot be used: ${reason}`);
  };
  const pathOf = (path: string): string =>
    resolve(dirname(file), path.startsWith('~/') ? join(homeFolder(io) ?? '~', path.slice(2)) : path);
  const fromFile = (path: string): string => {
    try {
      return decodeText(readFileSync(path)).trim();
    } catch (error) {
      return refuse(fileError('read', path, error).message);
    }
  };
  const read = (secret: Secret | string, what: string): string => {
    const [value, place] =
      typeof secret === 'string'
        ? [secret, 'its text']
        : 'env' in secret
          ? [setting(io.env, secret.env), `the variable ${secret.env}`]
          : [fromFile(pathOf(secret.file)), pathOf(secret.file)];
    if (!value) return refuse(`${what} comes from ${place}, which holds nothing.`);
    if (!/^[ -~]+$/.test(value)) refuse(`${what} must be one line of printable ASCII. Check ${place}.`);
    if (value.split(' ').some((word) => registryTokens.includes(word))) {
      refuse(`${what} is the registry's token, which is never sent to a team's server.`);
    }
    return value;
  };

  const headers = Object.entries(entry.headers ?? {}).map(([name, value]) => [name.toLowerCase(), read(value, name)]);
  const oauth: OAuthClient | undefined = entry.oauth && {
    ...entry.oauth,
    client_secret: entry.oauth.client_secret && read(entry.oauth.client_secret, 'client_secret'),
    resource: entry.oauth.resource?.toLowerCase() === 'false' ? false : entry.oauth.resource,
  };
  const secrets: Secrets = {
    bearer: entry.token && read(entry.token, 'token').replace(/^Bearer +/i, ''),
    headers: Object.fromEntries(headers),
    apiKey: entry.api_key && read(entry.api_key, 'api_key'),
    oauth,
    certificate: entry.certificate && {
      cert_file: pathOf(entry.certificate.cert_file),
      key_file: pathOf(entry.certificate.key_file),
    },
    caFile: entry.ca_file && pathOf(entry.ca_file),
  };
  try {
    // Check the files now, so that a bad one is not mistaken for a fault of the server.
    if (secrets.caFile) readAuthorities(secrets.caFile);
    if (secrets.certificate) readClientCertificate(secrets.certificate);
  } catch (error) {
    refuse(`${(error as Error).message}.`);
  }
  return secrets;
}
