import { constants, createPrivateKey, type KeyObject } from 'node:crypto';
import { createSecureContext, type SecureContextOptions } from 'node:tls';
import type { TlsConfig } from '../settings/tls-config.js';
import { certificatesIn } from './certificates/pem.js';
import type { BySetting } from './watched-files.js';

const CERT = 'tls.cert_file';
const KEY = 'tls.key_file';
const CLIENT_CA = 'tls.client_ca_file';

export type TlsContext = SecureContextOptions & { ca: string[] };

export function tlsPaths({ cert_file, key_file, client_ca_file }: TlsConfig): BySetting {
  return { [CERT]: cert_file, [KEY]: key_file, ...(client_ca_file && { [CLIENT_CA]: client_ca_file }) };
}

/** Throws, naming the setting, unless the files can serve together. */
export function tlsContextFrom({ [CERT]: cert = '', [KEY]: key = '', [CLIENT_CA]: clientCa }: BySetting): TlsContext {
  const [leaf] = certificatesIn(CERT, cert);
  if (!leaf.checkPrivateKey(privateKeyIn(key))) throw new Error(`${KEY} is not the key of the certificate in ${CERT}`);
  if (Date.parse(leaf.validTo) < Date.now()) throw new Error(`${CERT} expired on ${leaf.validTo}`);

  const ca = clientCa === undefined ? [] : certificatesIn(CLIENT_CA, clientCa).map(String);
  // Renegotiation is off, because a connection's certificate is checked once and so must not change.
  const context = { cert, key, ca, secureOptions: constants.SSL_OP_NO_RENEGOTIATION };
  try {
    createSecureContext(context);
  } catch (error) {
    throw new Error(`${CERT} cannot be used: ${(error as Error).message}`, { cause: error });
  }
  return context;
}

function privateKeyIn(pem: string): KeyObject {
  try {
    return createPrivateKey({ key: pem, passphrase: '' });
  } catch (error) {
    throw new Error(`${KEY} must hold a whole PEM private key with no passphrase`, { cause: error });
  }
}
