import { stringify } from 'yaml';
import type { Visibility } from '#manifest';
import { printable } from '../../shared/terminal/printable.js';
import type { FoundEntry } from './find-sources.js';
import type { ImportedServer } from './imported.js';

export interface FirstManifest {
  schemaUrl: string;
  orgId: string;
  hosts: string[];
  visibility: Visibility;
  servers: ImportedServer[];
  entries: FoundEntry[];
}

// Examples stay comments, so that publishing the file as it is announces nothing that does not exist.
const SERVER_EXAMPLE = `# mcp_servers:
#   - name: tickets
#     description: Search and update support tickets.
#     endpoint: https://mcp.example.com/tickets
#     auth_required: [oauth2]
#     scopes: [tickets:read]`;

const LIBRARY_EXAMPLE = `# library:
#   skills:
#     - name: triage
#       description: Sort a new ticket by urgency.
#       source: ./skills/triage/SKILL.md
#   agents: []
#   prompts: []`;

export function renderManifest({ schemaUrl, orgId, hosts, visibility, servers, entries }: FirstManifest): string {
  const hostList = hosts.map((host) => `  - ${scalar(host)}`).join('\n');
  // A restricted default is valid only with an audience.
  const audience = visibility === 'restricted' ? `\nvisible_to:\n  groups:\n    - ${scalar(orgId)}` : '';
  const [skills, apis] = [entryLines(entries, 'skill', 'source'), entryLines(entries, 'api', 'spec')];
  return `# yaml-language-server: $schema=${schemaUrl}

# The team's id in the registry.
org_id: ${scalar(orgId)}

# Where agents ask for /.well-known/agent-capabilities.json. An admin grants each host.
${hosts.length > 0 ? `hosts:\n${hostList}` : '# hosts: [api.example.com]'}

# description: What the team offers, in one line.
# contact: team@example.com

# Who sees an entry that does not say for itself:
#   public      anyone who can reach the host
#   internal    callers with the catalog:read scope
#   restricted  callers with a scope or group in visible_to
#   private     no one; it is never uploaded
visibility: ${visibility}${audience}

${servers.length > 0 ? ['mcp_servers:', ...servers.flatMap(serverLines)].join('\n') : SERVER_EXAMPLE}

${skills.length > 0 ? ['library:', '  skills:', ...skills.map((line) => `  ${line}`)].join('\n') : LIBRARY_EXAMPLE}
${apis.length > 0 ? ['', 'apis:', ...apis, ''].join('\n') : ''}`;
}

function serverLines({ name, endpoint, fallbacks = [], details = {}, remarks }: ImportedServer): string[] {
  return [
    `  - name: ${scalar(name)}`,
    ...remarks.map((remark) => `    # ${remark}`),
    ...(endpoint === undefined ? [] : [`    endpoint: ${scalar(endpoint)}`]),
    ...(fallbacks.length > 0 ? ['    fallback_endpoints:', ...fallbacks.map((url) => `      - ${scalar(url)}`)] : []),
    ...Object.entries(details).flatMap(([key, value]) => (value ? [`    ${key}: ${scalar(value)}`] : [])),
  ];
}

/** Entries are written without a description, so that the file's own is used and the two cannot disagree. */
function entryLines(entries: FoundEntry[], kind: FoundEntry['kind'], key: string): string[] {
  return entries
    .filter((entry) => entry.kind === kind)
    .flatMap(({ name, path }) => [`  - name: ${scalar(name)}`, `    ${key}: ${scalar(`./${path}`)}`]);
}

/** Quoted wherever YAML, old or new, would read it as something else. */
function scalar(text: string): string {
  const isPlain =
    stringify(text, { version: '1.1', lineWidth: 0 }) === `${text}\n` && /^(?:\w|\.\/)[\w ./:-]*$/.test(text);
  return isPlain ? text : printable(JSON.stringify(text));
}
