org_id: networking-core
hosts: [api.networking.internal]
description: Cloud networking - VPCs, DNS and load balancers.
contact: platform-engineering@example.com
supported_protocols: [mcp-v1.2]
visibility: public
subject_matter: [VPCs, DNS zones, load balancers, firewalls]
not_about: [office Wi-Fi, VPN accounts]

mcp_servers:
  terraform:
    description: Plan and inspect the network's Terraform workspaces.
    endpoint: https://mcp.networking.internal/v1/terraform
    fallback_endpoints: [https://mcp-dr.networking.internal/v1/terraform]
    auth_required: [oauth2]
    scopes: [tf:plan]
    tools:
      - name: plan
        description: Show what a Terraform change would do.
        input_schema: { type: object, properties: { workspace: { type: string } } }
        examples: [what happens if I delete this subnet]
  logs:
    description: Query VPC flow logs.
    endpoint: grpc://mcp-logs.networking.internal:50051
    auth_required: [mtls]
    # Seen only with this scope or in this group, and by the team's own publishers.
    visibility: restricted
    visible_to: { scopes: [logs:read], groups: [appsec] }
  runbooks:
    description: Search the on-call runbooks.
    endpoint: https://mcp.networking.internal/v1/runbooks
    search: { tool: search_docs, query_arg: query }

library:
  skills:
    - name: open-port
      description: Request a firewall change.
      source: ./skills/open-port/SKILL.md
      # The second is another team's. The registry stops that team from removing it unawares.
      requires: [mcp:terraform, skill:appsec/threat-model]

docs:
  - name: handbook
    description: How address ranges, DNS zones and load balancers are laid out.
    path: ./docs
    visibility: internal

apis:
  - name: ipam
    description: Reserve IP address ranges.
    spec: ./openapi.yaml
    visibility: internal
