org_id: appsec
hosts: [api.appsec.internal]
description: Application security - threat models, code scanning and findings.
contact: appsec@example.com
# With no `visibility` here, entries are internal: callers need the catalog:read scope.

mcp_servers:
  scanner:
    description: Scan repositories for vulnerable dependencies and leaked secrets.
    endpoint: https://mcp.appsec.internal/scanner
    auth_required: [oauth2]
    scopes: [scan:run]
    tools:
      - name: scan_repository
        description: Scan one branch of a repository.
        input_schema:
          type: object
          properties: { repository: { type: string }, branch: { type: string } }
          required: [repository]
      - name: suppress_finding
        description: Mark a finding as an accepted risk.
        # A tool can be narrower than its server.
        visibility: restricted
        visible_to: { groups: [appsec] }
  red-team:
    description: Tooling for unannounced exercises.
    endpoint: https://mcp.appsec.internal/red-team
    # Never uploaded: not even an admin of the registry learns of it.
    visibility: private

library:
  skills:
    - name: threat-model
      description: Walk through the threats to a new service or network path.
      source: ./skills/threat-model/SKILL.md
      tags: [security, review]
      visibility: public
  prompts:
    - name: secure-review
      description: Review a pull request for injection, access control and secret handling.
      source: ./prompts/secure-review.md
      requires: [mcp:scanner]
