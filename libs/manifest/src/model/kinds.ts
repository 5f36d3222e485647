import type { Content } from './content.js';

/** What sets one kind of entry apart from the others. */
export interface KindSpec {
  /** The key of its list, in manifests and in `agent-capabilities.json`. It is the plural of the kind. */
  section: string;
  /** What stands before the colon in a reference, if that is not the kind itself. */
  prefix?: string;
  /** Its name within a sentence. */
  plural: string;
  /** Its name above a list. */
  heading: string;
  /** Set for the lists of a stock `library.yaml`, which a document has even when they are empty. */
  isStock?: boolean;
  /** Whether a patch starts its list at the top level of the file rather than under `library`. Both are read. */
  isTopLevel?: boolean;
  /** How its files are read. Without this, it is published without files. */
  content?: Content['type'];
  /** The kinds of capability that its files hold. */
  parts?: readonly string[];
  /** The folder that `frontdesk install` puts it in. Without this, it cannot be installed. */
  installFolder?: string;
}

/**
 * Every kind of entry that has a list of its own. Stored manifests and documents follow this order, so a new row goes
 * last. A list that has no row is published as the kind `other`.
 */
export const KINDS = {
  server: { section: 'mcp_servers', prefix: 'mcp', plural: 'servers', heading: 'MCP servers', isTopLevel: true },
  skill: {
    section: 'skills',
    plural: 'skills',
    heading: 'Skills',
    isStock: true,
    content: 'instructions',
    installFolder: 'skills',
  },
  agent: {
    section: 'agents',
    plural: 'agents',
    heading: 'Agents',
    isStock: true,
    content: 'instructions',
    installFolder: 'agents',
  },
  prompt: {
    section: 'prompts',
    plural: 'prompts',
    heading: 'Prompts',
    isStock: true,
    content: 'instructions',
    installFolder: 'commands',
  },
  doc: {
    section: 'docs',
    plural: 'docs',
    heading: 'Docs',
    isTopLevel: true,
    content: 'docs',
    parts: ['page', 'section'],
  },
  api: { section: 'apis', plural: 'APIs', heading: 'APIs', isTopLevel: true, content: 'api', parts: ['operation'] },
  component: {
    section: 'components',
    plural: 'components',
    heading: 'Components',
    isTopLevel: true,
    content: 'components',
    parts: ['component'],
  },
  package: { section: 'packages', plural: 'packages', heading: 'Packages', isTopLevel: true, content: 'package' },
} as const satisfies Record<string, KindSpec>;

export type Kind = keyof typeof KINDS;
export type AssetKind = Exclude<Kind, 'server'>;
export type StockKind = KindWith<{ isStock: true }>;
export type InstallableKind = KindWith<{ installFolder: string }>;

/** The kinds whose row has these fields. */
type KindWith<Fields> = { [K in Kind]: (typeof KINDS)[K] extends Fields ? K : never }[Kind];

export interface KindRow extends KindSpec {
  kind: Kind;
  prefix: string;
}

/** The table as a list, in its order. */
export const KIND_ROWS: readonly KindRow[] = (Object.keys(KINDS) as Kind[]).map((kind) => ({
  kind,
  prefix: kind,
  ...KINDS[kind],
}));

/** Each kind's `section`. */
export const SECTIONS = Object.fromEntries(KIND_ROWS.map(({ kind, section }) => [kind, section])) as {
  readonly [K in Kind]: (typeof KINDS)[K]['section'];
};

export const STOCK_SECTIONS = KIND_ROWS.filter(({ isStock }) => isStock).map(({ section }) => section);

const ROW_BY_KIND = new Map<string, KindRow>(KIND_ROWS.map((row) => [row.kind, row]));
const PARENT_BY_PART = new Map(KIND_ROWS.flatMap(({ kind, parts = [] }) => parts.map((part) => [part, kind] as const)));

/** Undefined for `other`, and for a kind of capability that is no entry, such as `tool`. */
export function kindRow(kind: string): KindRow | undefined {
  return ROW_BY_KIND.get(kind);
}

/** What stands before the colon in a reference: `mcp` for `server`, `skill` for `skill`. */
export function referencePrefix(kind: string): string {
  return kindRow(kind)?.prefix ?? kind;
}

export function isInstallable(kind: string): kind is InstallableKind {
  return kindRow(kind)?.installFolder !== undefined;
}

/** The kind of entry that holds a kind of part: `doc` for `page`. */
export function parentKindOf(part: string): Kind | undefined {
  return PARENT_BY_PART.get(part);
}
