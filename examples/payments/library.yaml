org_id: payments
hosts: [api.payments.internal]
description: Card payments, refunds and the ledger.
contact: payments@example.com
visibility: public

homepage: https://wiki.example.com/payments
subject_matter: [card charges, refunds, chargebacks]
not_about: [payroll, supplier invoices]
instructions:
  - Look a charge up before you refund it.
  - Never put a full card number in a request.
methodology:
  name: Daily reconciliation
  description: Balances are matched against the acquirer's settlement file each night.
security:
  contact: [security@example.com]
  policy: https://wiki.example.com/security/disclosure

mcp_servers:
  charges:
    description: Look up and refund card charges.
    endpoint: https://mcp.payments.internal/charges
    auth_required: [oauth2]
    scopes: [charges:read, charges:refund]
    tools:
      - name: find_charge
        description: Find the charge for an order.
        input_schema: { type: object, properties: { order_id: { type: string } }, required: [order_id] }
        examples: [was this order charged twice]
      - name: refund_charge
        description: Refund all or part of a charge.
        input_schema:
          type: object
          properties: { charge_id: { type: string }, amount_cents: { type: integer } }
          required: [charge_id]
      - name: refund
        description: Refund a whole charge.
        deprecated: { reason: It cannot refund part of a charge., replacement: refund_charge }
  ledger:
    description: Read settled balances and journal entries.
    endpoint: https://mcp.payments.internal/ledger
    auth_required: [mtls]
    visibility: restricted
    visible_to: { groups: [finance] }

library:
  skills:
    - name: refund-order
      description: Refund an order within the refund policy.
      source: ./skills/refund-order/SKILL.md
      requires: [mcp:charges]
  agents:
    - name: dispute-handler
      description: Gather the evidence for a chargeback and draft the reply.
      source: ./agents/dispute-handler.md
      requires: [mcp:charges]
      visibility: internal
      # It also runs as a service, so it has an agent card. Only those who see the entry see the card.
      a2a:
        endpoint: https://agents.payments.internal/disputes
        protocol_versions: ['1.0', '0.3']
        version: 1.2.0
        auth_required: [oauth2]
        scopes: [disputes:write]
