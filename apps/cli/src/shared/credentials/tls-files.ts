import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { createSecureContext } from 'node:tls';
import { UsageError } from '../failure.js';
import { fileError } from '../files.js';
import { type Io, setting } from '../io.js';

export interface TlsFiles {
  ca?: Buffer;
  cert?: Buffer;
  key?: Buffer;
}

/** The CA and the client certificate that the environment names, if it names any. */
export function readTlsFiles(io: Io): TlsFiles | undefined {
  const ca = readPem(io, 'FRONTDESK_CA_FILE', 'CERTIFICATE');
  const cert = readPem(io, 'FRONTDESK_CERT_FILE', 'CERTIFICATE');
  const key = readPem(io, 'FRONTDESK_KEY_FILE', 'PRIVATE KEY');
  if (!cert !== !key) throw new UsageError('Set both FRONTDESK_CERT_FILE and FRONTDESK_KEY_FILE, or neither.');
  if (!ca && !cert) return undefined;
  try {
    // Check the pair now, so that a key that does not fit is not mistaken for a registry that is down.
    createSecureContext({ ca, cert, key });
  } catch (error) {
    throw new UsageError(`FRONTDESK_CERT_FILE and FRONTDESK_KEY_FILE cannot be used: ${(error as Error).message}.`);
  }
  return { ca, cert, key };
}

function readPem(io: Io, variable: string, label: string): Buffer | undefined {
  const file = setting(io.env, variable);
  if (file === undefined) return undefined;
  // CI variables often hold the PEM itself, and a key must not be quoted back as a file name.
  if (file.includes('-----')) throw new UsageError(`${variable} must be the path of a file, not its content.`);
  let pem: Buffer;
  try {
    pem = readFileSync(resolve(io.cwd, file));
  } catch (error) {
    throw new UsageError(fileError('read', `${file} (${variable})`, error).message);
  }
  if (!pem.includes(`${label}-----`))
    throw new UsageError(`${file} (${variable}) holds no PEM ${label.toLowerCase()}.`);
  return pem;
}
