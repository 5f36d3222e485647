import { CertificateFault } from '../certificates/certificate-fault.js';
import { thumbprintOf } from '../certificates/client-certificate.js';
import { callerNames, parseAltNames } from '../certificates/names.js';
import { parseEscapedPem } from './escaped-pem.js';
import type { Format, Forwarded } from './format.js';

/** What one proxy says of its own client, as pairs with keys in lower case. */
type Element = [key: string, value: string][];

const PAIR = /\s*(\w+)=(?:"((?:[^"\\]|\\.)*)"|([^",;]*))([,;]|$)/gy;

/** Each proxy appends an element. The caller is the last that is not a gateway, and could have forged earlier ones. */
export const envoy: Format = {
  header: 'x-forwarded-client-cert',
  read({ value }, gateways) {
    const caller = parseElements(value).findLast((element) => !isGateway(element, gateways));
    return caller && forwardedBy(caller);
  },
};

/** Parses strictly, or a quote that the caller left open could swallow the element that the proxy appended. */
function parseElements(header: string): Element[] {
  const elements: Element[] = [];
  let separator = ',';
  for (const [, key = '', quoted, bare = '', next = ''] of header.matchAll(PAIR)) {
    if (separator === ',') elements.push([]);
    elements.at(-1)!.push([key.toLowerCase(), quoted?.replaceAll('\\"', '"') ?? bare]);
    separator = next;
  }
  if (separator !== '') throw new CertificateFault('was forwarded in a malformed header');
  return elements;
}

function isGateway(element: Element, gateways: readonly string[]): boolean {
  if (gateways.length === 0) return false;
  const forwarded = forwardedBy(element);
  const names = Array.isArray(forwarded) ? callerNames(parseAltNames(forwarded[0].subjectAltName)) : forwarded.names;
  // A workload with a SPIFFE ID is known by that alone: several may share a DNS name.
  return (names[0]?.startsWith('spiffe:') ? names.slice(0, 1) : names).some((name) => gateways.includes(name));
}

function forwardedBy(element: Element): Forwarded {
  const hash = single(element, 'hash');
  const thumbprint = hash && /^[\da-f]{64}$/i.test(hash) ? Buffer.from(hash, 'hex').toString('base64url') : undefined;
  const [cert, chain] = [single(element, 'cert'), single(element, 'chain')];
  if (cert ?? chain) {
    const certificates = parseEscapedPem((cert ?? '') + (chain ?? ''));
    if (hash && thumbprint !== thumbprintOf(certificates[0])) throw new CertificateFault('does not match its Hash');
    return certificates;
  }
  if (!thumbprint) throw new CertificateFault('was forwarded with neither Cert nor a valid Hash');
  const names = callerNames({ uris: valuesOf(element, 'uri'), dnsNames: valuesOf(element, 'dns'), emails: [] });
  return { names, thumbprint, expiresAt: Infinity };
}

function single(element: Element, key: string): string | undefined {
  const [value, another] = valuesOf(element, key);
  if (another) throw new CertificateFault('was forwarded in a malformed header');
  return value;
}

/** Envoy writes a key with no value for a field that the certificate lacks. */
function valuesOf(element: Element, wanted: string): string[] {
  return element.flatMap(([key, value]) => (key === wanted && value ? [value] : []));
}
