const VERBS = ['list', 'get', 'create', 'update', 'delete', 'search', 'export', 'approve', 'audit', 'restore'];

export const orgIdOf = (team: number) => `team-${String(team).padStart(5, '0')}`;
export const hostOf = (team: number) => `api.${orgIdOf(team)}.internal`;

/** One server with ten tools, each with an input schema. Its document has about 2 KB. */
export function teamManifest(team: number, edition = 0) {
  const id = orgIdOf(team);
  const tools = VERBS.map(
    (verb) => `
      - name: ${verb}_record
        description: Use this to ${verb} the records that ${id} keeps, by workspace and with an optional filter on their labels.
        input_schema:
          type: object
          required: [workspace]
          properties:
            workspace: { type: string, description: The workspace of ${id} in which to ${verb} }
            limit: { type: integer, minimum: 1 }`,
  );
  return `description: What ${id} offers to agents, edition ${edition}.
contact: ${id}@example.com
visibility: public
mcp_servers:
  records:
    endpoint: https://mcp.${id}.internal/v1/records
    auth_required: [oauth2]
    scopes: [records:read]
    tools:${tools.join('')}
`;
}
