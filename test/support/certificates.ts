// The certificate library needs this loaded first.
// oxlint-disable-next-line import/no-unassigned-import
import 'reflect-metadata';
import { createHash, KeyObject, randomUUID, webcrypto } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { isIP } from 'node:net';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import * as x509 from '@peculiar/x509';

const ALGORITHM = { name: 'ECDSA', namedCurve: 'P-256', hash: 'SHA-256' };
const DAY_MS = 86_400_000;

export interface IssueOptions {
  /** URIs, DNS names, e-mail and IP addresses. */
  names: string[];
  expired?: boolean;
  notBefore?: Date;
  notAfter?: Date;
  /** Both, unless one is named. */
  usage?: 'server' | 'client';
  /** Whether it may sign other certificates. */
  ca?: boolean;
  /** How many authorities may stand below it. */
  pathLength?: number;
  /** The id of an empty critical extension to add. */
  criticalExtension?: string;
}

export interface Issued {
  cert: string;
  key: string;
  certFile: string;
  keyFile: string;
  /** As in a token's `cnf`. */
  thumbprint: string;
}

export interface Authority {
  cert: string;
  certFile: string;
  issue(options: IssueOptions): Promise<Issued>;
  /** An authority below this one. */
  intermediate(options?: Partial<IssueOptions>): Promise<Authority>;
}

interface Signer {
  subject: string;
  keys: webcrypto.CryptoKeyPair;
}

export function createAuthority(options: Partial<IssueOptions> = {}): Promise<Authority> {
  return authorityUnder(undefined, options);
}

async function authorityUnder(parent: Signer | undefined, options: Partial<IssueOptions> = {}): Promise<Authority> {
  const { signer, issued } = await sign(parent, { names: [], ca: true, ...options });
  return {
    cert: issued.cert,
    certFile: issued.certFile,
    issue: async (leaf) => (await sign(signer, leaf)).issued,
    intermediate: (below) => authorityUnder(signer, below),
  };
}

async function sign(parent: Signer | undefined, options: IssueOptions) {
  const { names, expired, notBefore, notAfter, usage, ca, pathLength, criticalExtension } = options;
  const keys = await webcrypto.subtle.generateKey(ALGORITHM, true, ['sign', 'verify']);
  const signer = { subject: `CN=${randomUUID()}`, keys };
  const usages = { server: x509.ExtendedKeyUsage.serverAuth, client: x509.ExtendedKeyUsage.clientAuth };
  const certificate = await x509.X509CertificateGenerator.create({
    subject: signer.subject,
    issuer: (parent ?? signer).subject,
    notBefore: notBefore ?? new Date(Date.now() - 2 * DAY_MS),
    notAfter: notAfter ?? new Date(Date.now() + (expired ? -DAY_MS : DAY_MS)),
    publicKey: keys.publicKey,
    signingKey: (parent ?? signer).keys.privateKey,
    signingAlgorithm: ALGORITHM,
    extensions: [
      new x509.BasicConstraintsExtension(ca ?? false, pathLength, true),
      new x509.KeyUsagesExtension(x509.KeyUsageFlags.digitalSignature | (ca ? x509.KeyUsageFlags.keyCertSign : 0)),
      new x509.ExtendedKeyUsageExtension(usage ? [usages[usage]] : Object.values(usages)),
      ...(criticalExtension ? [new x509.Extension(criticalExtension, true, Uint8Array.of(0x30, 0))] : []),
      ...(names.length > 0 ? [new x509.SubjectAlternativeNameExtension(names.map(generalName))] : []),
    ],
  });
  const cert = `${certificate.toString('pem')}\n`;
  const key = KeyObject.from(keys.privateKey).export({ type: 'pkcs8', format: 'pem' }) as string;
  const thumbprint = createHash('sha256').update(Buffer.from(certificate.rawData)).digest('base64url');
  return { signer, issued: { cert, key, certFile: pemFile(cert), keyFile: pemFile(key), thumbprint } };
}

function generalName(value: string): x509.JsonGeneralName {
  if (isIP(value)) return { type: 'ip', value };
  if (value.includes(':')) return { type: 'url', value };
  return { type: value.includes('@') ? 'email' : 'dns', value };
}

let folder: string | undefined;

/** A new file with this text, which is removed when the process ends. */
export function pemFile(text: string) {
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), 'frontdesk-certificates-'));
    process.on('exit', () => rmSync(folder!, { recursive: true, force: true }));
  }
  const file = join(folder, `${randomUUID()}.pem`);
  writeFileSync(file, text);
  return file;
}
