export const FULL_MANIFEST = `org_id: payments
hosts: [api.payments.test]
description: Refunds and invoices.
contact: payments@example.com
supported_protocols: [mcp-v1.2]
visibility: public

mcp_servers:
  refunds:
    endpoint: https://MCP.payments.test:443/refunds/
    fallback_endpoints: [https://dr.payments.test/refunds]
    auth_required: [OAuth2, oauth2]
    scopes: refunds:write
    search: { tool: find }
    tools:
      - name: find
        input_schema: { type: object }
        examples: [where is my refund]
  ledger:
    endpoint: grpc://ledger.payments.test:50051
    visible_to: { groups: [audit] }

library:
  skills:
    - name: refund
      source: ./skills/refund/SKILL.md
      requires: [refunds, skill:appsec/review]
    - { name: skunkworks, visibility: Private }
  agents:

docs: [{ name: handbook, path: ./docs, deprecated: { date: 2027-01-31, reason: Moved. } }]
apis: [{ name: invoices, spec: https://example.com/openapi.yaml }]
packages: [{ path: ./packages/client }]
`;
