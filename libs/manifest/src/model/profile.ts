export const A2A_TRANSPORTS = ['JSONRPC', 'GRPC', 'HTTP+JSON'] as const;
/** Newest first. */
export const A2A_VERSIONS = ['1.0', '0.3'] as const;
export type A2aVersion = (typeof A2A_VERSIONS)[number];

/** Where and how an agent answers the A2A protocol. */
export interface A2a {
  endpoint: string;
  transport: (typeof A2A_TRANSPORTS)[number];
  /** At least one, newest first. */
  protocol_versions: A2aVersion[];
  /** The team's own name for this release of the agent. */
  version?: string;
  streaming?: boolean;
  push_notifications?: boolean;
  input_modes?: string[];
  output_modes?: string[];
  auth_required?: string[];
  scopes?: string[];
  /** The OpenID Connect issuer of the tokens that it takes. */
  issuer?: string;
  api_key_header?: string;
  skills?: A2aSkill[];
}

export interface A2aSkill {
  name: string;
  description?: string;
  tags?: string[];
  examples?: string[];
}

/** What a team says about itself. Whoever sees the domain sees all of it. */
export interface Identity {
  homepage?: string;
  subject_matter?: string[];
  /** Topics that the team gets mistaken for. */
  not_about?: string[];
  instructions?: string[];
  methodology?: Methodology;
  security?: Security;
  glossary?: GlossaryTerm[];
}

/** A word that the team has settled on. Scans report text that uses another. */
export interface GlossaryTerm {
  term: string;
  definition?: string;
  /** Words that should not be used in its place. */
  avoid?: string[];
}

export interface Methodology {
  name?: string;
  version?: string;
  description?: string;
  framework?: string;
  /** `YYYY-MM-DD`. */
  updated_at?: string;
  license?: string;
  documentation?: string;
  source_code?: string;
}

/** The fields of RFC 9116. */
export interface Security {
  /** URIs, in order of preference. */
  contact?: string[];
  /** `YYYY-MM-DDTHH:MM:SSZ`. */
  expires?: string;
  policy?: string;
  encryption?: string;
  acknowledgments?: string;
  hiring?: string;
  preferred_languages?: string[];
}

export const IDENTITY_KEYS = [
  'homepage',
  'subject_matter',
  'not_about',
  'instructions',
  'methodology',
  'security',
  'glossary',
] as const satisfies (keyof Identity)[];

export function identityOf(domain: Identity): Identity {
  return Object.fromEntries(IDENTITY_KEYS.filter((key) => domain[key]).map((key) => [key, domain[key]]));
}
