import { stringify } from 'yaml';
import type { Visibility } from '#manifest';
import { printable } from '../terminal/printable.js';
import type { ImportedServer } from './mcp-config.js';

export interface FirstManifest {
  schemaUrl: string;
  orgId: string;
  hosts: string[];
  visibility: Visibility;
  servers: ImportedServer[];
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

export function renderManifest({ schemaUrl, orgId, hosts, visibility, servers }: FirstManifest): string {
  const hostList = hosts.map((host) => `  - ${scalar(host)}`).join('\n');
  // A restricted default is valid only with an audience.
  const audience = visibility === 'restricted' ? `\nvisible_to:\n  groups:\n    - ${scalar(orgId)}` : '';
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

${LIBRARY_EXAMPLE}
`;
}

function serverLines({ name, endpoint, remarks }: ImportedServer): string[] {
  return [
    `  - name: ${scalar(name)}`,
    ...remarks.map((remark) => `    # ${remark}`),
    ...(endpoint === undefined ? [] : [`    endpoint: ${scalar(endpoint)}`]),
  ];
}

/** Quoted wherever YAML, old or new, would read it as something else. */
function scalar(text: string): string {
  const isPlain = stringify(text, { version: '1.1', lineWidth: 0 }) === `${text}\n` && /^\w[\w ./:-]*$/.test(text);
  return isPlain ? text : printable(JSON.stringify(text));
}
