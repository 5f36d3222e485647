import type { X509Certificate } from 'node:crypto';
import type { IncomingHttpHeaders } from 'node:http';
import { LRUCache } from 'lru-cache';
import type { ForwardingConfig } from '../settings/proxy-config.js';
import { CertificateFault, orFault } from './certificates/certificate-fault.js';
import { type ClientCertificate, describeCertificate, type Verdict } from './certificates/client-certificate.js';
import { verifyChain } from './certificates/verify-chain.js';
import type { Format, HeaderValues } from './proxy-formats/format.js';
import { FORMATS } from './proxy-formats/index.js';

const CACHE_CHARACTERS = 16 * 2 ** 20;
/** A refusal is cached only briefly, because a certificate that is not valid yet soon will be. */
const FAULT_MS = 5000;

/** The certificates that listed proxies forward, in the one format that the operator named. */
export class ForwardedCertificates {
  readonly header: string;
  readonly companionHeader: string | undefined;
  private readonly format: Format;
  private authorities: readonly X509Certificate[] | undefined;
  private readonly known = new LRUCache<string, { companion: string; verdict: Verdict }>({
    max: 10_000,
    maxSize: CACHE_CHARACTERS,
    sizeCalculation: ({ companion }, value) => value.length + companion.length,
  });

  constructor(private readonly config: ForwardingConfig) {
    this.format = FORMATS[config.format];
    this.header = config.header ?? this.format.header;
    this.companionHeader = config.verify_header ?? this.format.companionHeader;
  }

  /** Makes every forwarded certificate be verified against these CAs, instead of trusting the proxy's check. */
  verifyAgainst(authorities: readonly X509Certificate[]): void {
    this.authorities = authorities;
    this.known.clear();
  }

  judge(headers: IncomingHttpHeaders): Verdict {
    const value = String(headers[this.header] ?? '');
    const companion = this.companionHeader ? String(headers[this.companionHeader] ?? '') : '';
    if (!value && !companion) return undefined;
    const known = this.known.get(value);
    if (known?.companion === companion) return known.verdict;

    const verdict = orFault(() => this.read({ value, companion }));
    this.known.set(value, { companion, verdict }, { ttl: verdict && 'fault' in verdict ? FAULT_MS : 0 });
    return verdict;
  }

  private read(values: HeaderValues): ClientCertificate | undefined {
    const forwarded = this.format.read(values, this.config.gateways ?? []);
    if (!Array.isArray(forwarded)) {
      if (forwarded && this.authorities) throw new CertificateFault('was not passed on, so it cannot be verified');
      return forwarded;
    }
    const certificate = describeCertificate(forwarded[0]);
    return this.authorities ? { ...certificate, expiresAt: verifyChain(forwarded, this.authorities) } : certificate;
  }
}
