const MIB = 1024 * 1024;

/** The limits of one sync. Each domain is also held to the limits of a published manifest. */
export const PEER_LIMITS = {
  requests: 10_000,
  requestsAtOnce: 4,
  bytes: 256 * MIB,
  documentBytes: 32 * MIB,
  nesting: 128,
  domains: 10_000,
  entries: 50_000,
  /** Lower than `domains`, since each domain of a Frontdesk costs a request on every sync. */
  frontdeskDomains: 2_000,
  pages: 2_000,
  catalogues: 500,
  catalogueDepth: 4,
  serverCards: 500,
  warnings: 100,
} as const;
