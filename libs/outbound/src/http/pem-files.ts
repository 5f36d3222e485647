import { X509Certificate } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { createSecureContext, rootCertificates, type SecureContext } from 'node:tls';
import { fromFiles } from './from-files.js';

export interface ClientCertificate {
  cert_file: string;
  key_file: string;
}

/** The trust roots: the default ones and those of `caFile`, as a context with no client certificate. */
export interface Trust {
  caFile?: string;
  tls: () => SecureContext;
}

/** Kept until a file changes, since making one with its own authorities takes tens of milliseconds. */
export function tlsContextFrom(caFile: string | undefined, certificate?: ClientCertificate): () => SecureContext {
  return fromFiles([caFile, certificate?.cert_file, certificate?.key_file], () =>
    createSecureContext({
      ...(caFile && { ca: authoritiesWith(caFile) }),
      ...(certificate && readClientCertificate(certificate)),
    }),
  );
}

/** The default authorities, and those in this file. */
export function authoritiesWith(caFile: string): string[] {
  return [...defaultAuthorities(), ...readAuthorities(caFile)];
}

/** Each is parsed here, because OpenSSL would silently ignore a truncated certificate and all after it. */
export function readAuthorities(path: string): string[] {
  const blocks = read(path).match(/-----BEGIN CERTIFICATE-----[^-]*(?:-----END CERTIFICATE-----)?/g) ?? [''];
  try {
    return blocks.map((block) => new X509Certificate(block).toString());
  } catch (error) {
    throw new Error(`${path} must hold one or more whole PEM certificates`, { cause: error });
  }
}

export function readClientCertificate({ cert_file, key_file }: ClientCertificate): { cert: string; key: string } {
  const pair = { cert: readAuthorities(cert_file).join(''), key: readSecret(key_file) };
  try {
    createSecureContext(pair);
  } catch (error) {
    throw new Error(`${key_file} must hold the certificate's PEM key, with no passphrase`, { cause: error });
  }
  return pair;
}

export function readSecret(path: string): string {
  const secret = read(path).trim();
  if (!secret) throw new Error(`${path} is empty`);
  return secret;
}

/** Node drops its default authorities once any other is named, so they are named too. */
function defaultAuthorities(): string[] {
  const extra = process.env.NODE_EXTRA_CA_CERTS;
  return [...rootCertificates, ...(extra && existsSync(extra) ? [read(extra)] : [])];
}

function read(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    throw new Error(`cannot read ${path} (${(error as NodeJS.ErrnoException).code})`, { cause: error });
  }
}
