/** A public manifest with one skill for each name. */
export function offering(...skills: string[]) {
  return { visibility: 'public', skills: skills.map((name) => ({ name, description: `Does ${name}.` })) };
}

export function skillNames(document: { skills: { name: string }[] }) {
  return document.skills.map((skill) => skill.name);
}

/** The manifest of the design, with all four visibility levels. */
export const NETWORKING = `org_id: networking-core
hosts: [api.networking.internal]
description: Cloud networking - VPCs, DNS and load balancers. Café – 5 €.
contact: platform-engineering@example.com
supported_protocols: [mcp-v1.2]
visibility: public

mcp_servers:
  terraform:
    endpoint: https://mcp.networking.internal/v1/terraform
    auth_required: [oauth2]
    scopes: [tf:plan]
    tools:
      - name: plan
        description: Show what a Terraform change would do.
        input_schema: { type: object, properties: { workspace: { type: string } } }
  logs:
    endpoint: grpc://mcp-logs.networking.internal:50051
    auth_required: [mtls]
    visibility: restricted
    visible_to: { scopes: [logs:read], groups: [appsec] }
  runbooks:
    endpoint: https://mcp.networking.internal/v1/runbooks
    visibility: internal
  break-glass:
    endpoint: https://mcp.networking.internal/v1/break-glass
    visibility: private

library:
  skills:
    - name: open-port
      description: Request a firewall change.
      source: /Users/someone/skills/open-port/SKILL.md
      requires: [mcp:terraform, mcp:logs, mcp:break-glass, skill:appsec/threat-model]
`;
