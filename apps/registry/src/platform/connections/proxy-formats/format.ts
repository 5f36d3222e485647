import type { ClientCertificate } from '../certificates/client-certificate.js';
import type { Chain } from '../certificates/pem.js';

/** What a proxy forwarded: the certificates themselves, or only the names and thumbprint that it read from them. */
export type Forwarded = Chain | ClientCertificate;

export interface HeaderValues {
  value: string;
  /** Empty where the format has no second header, or the request left it out. */
  companion: string;
}

/** How one kind of proxy forwards a client certificate. */
export interface Format {
  header: string;
  companionHeader?: string;
  /** Gives undefined when the client showed no certificate, and throws when the headers are not to be believed. */
  read(values: HeaderValues, gateways: readonly string[]): Forwarded | undefined;
}
