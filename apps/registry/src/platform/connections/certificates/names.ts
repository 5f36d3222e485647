import { CertificateFault } from './certificate-fault.js';

export interface AltNames {
  uris: string[];
  dnsNames: string[];
  emails: string[];
}

const MAX_SPIFFE_ID_LENGTH = 2048;

/** Reads Node's `subjectAltName`, where a value with a comma or a quote in it is a JSON string. */
export function parseAltNames(text = ''): AltNames {
  const entries = text.match(/(?:"(?:[^"\\]|\\.)*"|[^,"])+/g)?.map((entry) => entry.trimStart()) ?? [];
  const valuesOf = (prefix: string): string[] =>
    entries
      .filter((entry) => entry.startsWith(prefix))
      .map((entry) => entry.slice(prefix.length))
      .map((value) => (value.startsWith('"') ? (JSON.parse(value) as string) : value));
  return { uris: valuesOf('URI:'), dnsNames: valuesOf('DNS:'), emails: valuesOf('email:') };
}

/** The names that grants may match. Each must look like its kind, or a DNS name could pass for a SPIFFE ID. */
export function callerNames({ uris, dnsNames, emails }: AltNames): string[] {
  if (uris.some((uri) => /^spiffe:/i.test(uri))) {
    if (uris.length > 1) throw new CertificateFault('has a SPIFFE ID and another URI name');
    if (!uris.every(isSpiffeId)) throw new CertificateFault('has a malformed SPIFFE ID');
  }
  return [
    ...uris.filter((uri) => /^[a-z][a-z\d+.-]*:/i.test(uri)),
    ...dnsNames.filter((name) => /^[\w*.-]+$/.test(name)),
    ...emails.filter((address) => /^[^:@]+@[\w.-]+$/.test(address)),
  ];
}

function isSpiffeId(uri: string): boolean {
  return (
    uri.length <= MAX_SPIFFE_ID_LENGTH && /^spiffe:\/\/[a-z\d._-]+(\/[\w.-]+)+$/.test(uri) && !/\/\.\.?(\/|$)/.test(uri)
  );
}
