const MIB = 1024 * 1024;

/** For one run. Each domain is also held to the limits of a team's manifest. */
export const PEER_LIMITS = {
  requests: 10_000,
  requestsAtOnce: 4,
  bytes: 256 * MIB,
  documentBytes: 32 * MIB,
  nesting: 128,
  domains: 10_000,
  entries: 50_000,
  /** Lower, since each costs a request on every run. */
  frontdeskDomains: 2_000,
  pages: 2_000,
  catalogues: 500,
  catalogueDepth: 4,
  serverCards: 500,
  warnings: 100,
} as const;
