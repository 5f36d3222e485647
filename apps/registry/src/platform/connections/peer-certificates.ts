import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import { LRUCache } from 'lru-cache';
import { CertificateFault, orFault } from './certificates/certificate-fault.js';
import {
  type ClientCertificate,
  describeCertificate,
  thumbprintOf,
  type Verdict,
} from './certificates/client-certificate.js';

const PREDICATES: Record<string, string> = {
  CERT_HAS_EXPIRED: 'has expired',
  CERT_NOT_YET_VALID: 'is not valid yet',
  INVALID_PURPOSE: 'is not meant for client authentication',
};

/** The certificates that clients show in our own handshakes. */
export class PeerCertificates {
  /** All of a client's connections share one object, because callers and their documents are cached by its identity. */
  private readonly known = new LRUCache<string, ClientCertificate>({ max: 10_000 });

  judge(socket: Socket): Verdict {
    return orFault(() => this.read(socket as TLSSocket));
  }

  private read(socket: TLSSocket): ClientCertificate | undefined {
    // A closed socket no longer says whether it had a certificate.
    if (socket.destroyed) throw new CertificateFault('cannot be read');
    const leaf = socket.getPeerX509Certificate();
    if (!leaf) return undefined;
    if (!socket.authorized) throw handshakeFault(socket);
    const certificate = this.known.get(thumbprintOf(leaf)) ?? describeCertificate(leaf);
    this.known.set(certificate.thumbprint, certificate);
    return certificate;
  }
}

export function handshakeFault(socket: TLSSocket): CertificateFault {
  const code = String(socket.authorizationError);
  return new CertificateFault(PREDICATES[code] ?? `was not issued by a trusted CA (${code})`);
}
