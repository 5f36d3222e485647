import type { ToolAnnotations } from '../model/manifest.js';

export type ServerStatus = 'unknown' | 'up' | 'down' | 'blocked';

interface Offered {
  name: string;
  description?: string;
  /** Set if it was listed only with the registry's own credential. */
  guarded?: true;
}

export interface OfferedTool extends Offered {
  input_schema: Record<string, unknown>;
  output_schema?: Record<string, unknown>;
  annotations?: ToolAnnotations;
}

export interface OfferedResource extends Offered {
  uri: string;
  /** Set if `uri` is a URI template. */
  template?: true;
  mime_type?: string;
}

export interface OfferedPrompt extends Offered {
  arguments?: { name: string; description?: string; required?: boolean }[];
}

/** What a server lists. Sorted by name or URI, so that the order in which it lists them changes nothing. */
export interface Offer {
  /** Ignores the order of keys. */
  digest: string;
  tools: OfferedTool[];
  resources: OfferedResource[];
  prompts: OfferedPrompt[];
  /** What was left out of the lists above, and why. */
  invalid: { kind: 'tool' | 'resource' | 'prompt'; name: string; reason: string }[];
}

/** What one probe of a server found. */
export interface ProbeResult {
  status: Exclude<ServerStatus, 'unknown'>;
  /** A stable word, such as `timeout`, `credentials_needed` or the address rule that blocked it. */
  reason?: string;
  /** A sentence for the owners. It never quotes the server's reply. */
  detail?: string;
  /** The fallback that answered in place of the endpoint. */
  fallback?: string;
  /** The MCP revision that it spoke. */
  protocol?: string;
  /** Whether it listed what it offers to a caller with no credential. */
  open?: boolean;
  /** Absent unless every page was read. */
  offer?: Offer;
  latencyMs?: number;
}

/** What is known about a server, from all probes so far. It is plain JSON, stored as it is. */
export interface Observation extends Omit<ProbeResult, 'latencyMs'> {
  /** The declared endpoint that this is about. */
  endpoint: string;
  /** When `status` began. */
  since: string;
  /** The tools as the team last accepted them. Absent while that is what the server offers. */
  accepted?: OfferedTool[];
}
