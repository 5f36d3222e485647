import { A2A_FORMATS } from './a2a/index.js';
import { agentCapabilities } from './agent-capabilities.js';
import { CATALOGUE_FORMATS } from './catalogues/index.js';
import { CONTENT_FORMATS } from './content/index.js';
import type { Format, FormatFolder } from './format.js';
import { IDENTITY_FORMATS } from './identity/index.js';
import { MCP_FORMATS } from './mcp/index.js';
import { INBOX_PATH, KEYS_PATH, SIGNATURE_PATH } from './paths.js';
import { SKILL_FORMATS } from './skills/index.js';

export * from './a2a/index.js';
export * from './agent-capabilities.js';
export * from './agent-inbox.js';
export * from './catalogues/index.js';
export * from './content/index.js';
export * from './format.js';
export * from './identity/index.js';
export * from './links.js';
export * from './mcp/index.js';
export * from './names.js';
export * from './paths.js';
export * from './signature.js';
export * from './skills/index.js';

const ALL = [
  agentCapabilities,
  ...MCP_FORMATS,
  ...CATALOGUE_FORMATS,
  ...A2A_FORMATS,
  ...SKILL_FORMATS,
  ...CONTENT_FORMATS,
  ...IDENTITY_FORMATS,
];

/** With the folders, every format that is served for a domain and written by `compile --out`. */
export const FORMATS: readonly Format[] = ALL.filter((format) => 'path' in format);
export const FORMAT_FOLDERS: readonly FormatFolder[] = ALL.filter((format) => 'prefix' in format);

const TEAM_HOST_PREFIXES = FORMAT_FOLDERS.filter((folder) => folder.atTeamHost).map((folder) => folder.prefix);

/**
 * All that a team's host may route to the registry; one that ends in a slash is a prefix. Links, and the resource
 * metadata that a 401 names, point at the registry's own host, so a team keeps its OAuth metadata. After a change,
 * `npm run chart` updates the chart's copy.
 */
export const TEAM_HOST_PATHS: readonly string[] = [
  ...FORMATS.flatMap(({ path, formerPaths = [] }) => [path, ...formerPaths]).filter(
    (path) => !TEAM_HOST_PREFIXES.some((prefix) => path.startsWith(prefix)),
  ),
  SIGNATURE_PATH,
  KEYS_PATH,
  INBOX_PATH,
  ...TEAM_HOST_PREFIXES,
];
