import type { Content, HostedFile } from './content.js';
import type { AssetKind } from './kinds.js';
import type { A2a, Identity } from './profile.js';

/**
 * The compiled form of a `library.yaml`. It is plain JSON, stored as it is, and holds no private entry, local path or
 * credential. Optional fields are absent rather than empty, so equal content gives equal bytes.
 */
export interface Manifest extends Identity {
  /** The version of this stored shape. */
  format: 1;
  org_id: string;
  /** Lower case, sorted, with no port or final dot. */
  hosts: string[];
  description?: string;
  contact?: string;
  supported_protocols?: string[];
  /** The default that entries inherited. A `private` default is stored as `internal`. */
  visibility: StoredVisibility;
  /** Grouped by kind, in the file's order within a kind. */
  entries: Entry[];
}

/** From widest to narrowest. */
export const VISIBILITIES = ['public', 'internal', 'restricted', 'private'] as const;
export type Visibility = (typeof VISIBILITIES)[number];
export type StoredVisibility = Exclude<Visibility, 'private'>;

export interface VisibleTo {
  scopes: string[];
  groups: string[];
}

export interface Deprecation {
  reason?: string;
  /** A reference, as in `requires`. On a tool, the name of another tool of the same server. */
  replacement?: string;
  /** `YYYY-MM-DD`. */
  date?: string;
}

export interface Described {
  name: string;
  description?: string;
  tags?: string[];
  examples?: string[];
  deprecated?: Deprecation;
}

/** Who may see an entry or a tool. */
export interface Guarded {
  visibility: StoredVisibility;
  /** Present exactly when `visibility` is `restricted`. */
  visible_to?: VisibleTo;
}

/** MCP's hints about what calling a tool does. */
export interface ToolAnnotations {
  readOnlyHint?: boolean;
  destructiveHint?: boolean;
  idempotentHint?: boolean;
  openWorldHint?: boolean;
}

/** A tool has a visibility only where it states one, and is never seen without its server. */
export interface Tool extends Described, Partial<Guarded> {
  input_schema?: Record<string, unknown>;
  annotations?: ToolAnnotations;
}

interface EntryBase extends Described, Guarded {
  /** Typed references: an entry's own reference when it is local, or `kind:org_id/name`. */
  requires?: string[];
  /** Only a remote address is kept, without credentials. */
  source?: string;
}

export interface Server extends EntryBase {
  kind: 'server';
  endpoint?: string;
  fallback_endpoints?: string[];
  /** The team's own name for this release of the server. */
  version?: string;
  /** A name for people to read. */
  title?: string;
  /** Absent for streamable HTTP. */
  transport?: 'sse';
  /** Lower case, such as `oauth2` or `mtls`. */
  auth_required: string[];
  scopes?: string[];
  /** Absent when the team declares none. Empty when it declares the key but nothing in it may be published. */
  tools?: Tool[];
  search?: { tool: string; query_arg: string };
  /** Holds back changes to what the server's tools say until the team accepts them. */
  pin?: true;
}

/** An entry of any kind in `KINDS` but a server. */
export interface Asset extends EntryBase {
  kind: AssetKind;
  /** Sorted by path. Absent when none were published with it. */
  files?: HostedFile[];
  content?: Content;
  /** Only on an agent. */
  a2a?: A2a;
}

/** An entry of a list that `KINDS` has no row for. */
export interface OtherEntry extends EntryBase {
  kind: 'other';
  /** The list's name in the file, such as `commands` or `agent_bases`. */
  section: string;
}

export type Entry = Server | Asset | OtherEntry;
