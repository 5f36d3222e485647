import { mcpTool } from './mcp-server.js';

const skill = (name: string, description: string) =>
  `---\nname: ${name}\ndescription: ${description}\n---\n# Steps\n\nAsk first. Café, "5 €" and 语 stay as written.\n`;

/** What the server `charges` lists. */
export const CHARGE_TOOLS = [
  mcpTool('find_charge', {
    description: 'Find the charge for an order.',
    inputSchema: { type: 'object', properties: { order_id: { type: 'string' } }, required: ['order_id'] },
  }),
];

/**
 * The folders of two teams, with most kinds of entry and each visibility. `shop` requires a skill of `payments`.
 * The first release publishes them too, so they can use no later key.
 */
export function twoTeams(chargesUrl: string): Record<string, string> {
  return {
    'payments/library.yaml': `org_id: payments
hosts: [api.payments.test]
description: Card payments and refunds.
contact: payments@example.com
visibility: public
mcp_servers:
  charges:
    description: Look up card charges.
    endpoint: ${chargesUrl}
    pin: true
library:
  skills:
    - name: refund-order
      description: Refund an order within the refund policy.
      source: ./skills/refund-order/SKILL.md
      requires: [mcp:charges]
  agents:
    - name: dispute-handler
      description: Gather the evidence for a chargeback.
      source: ./dispute-handler.md
      visibility: internal
  prompts:
    - name: month-end
      description: Close the books for a month.
      source: ./month-end.md
      visibility: restricted
      visible_to: { groups: [finance] }
docs:
  - { name: handbook, description: How money moves., path: ./docs }
apis:
  - { name: ledger, description: Read settled balances., spec: ./openapi.yaml }
`,
    'payments/skills/refund-order/SKILL.md': skill('refund-order', 'Refund an order within the refund policy.'),
    'payments/skills/refund-order/policy.txt': 'Thirty days.\n',
    'payments/dispute-handler.md': skill('dispute-handler', 'Gather the evidence for a chargeback.'),
    'payments/month-end.md': 'Close the books for $ARGUMENTS.\n',
    'payments/docs/settlement.md': '# Settlement\n\nCharges settle each night. See [the fees](./fees.md).\n',
    'payments/openapi.yaml': `openapi: 3.1.0
info: { title: Ledger, version: 1.0.0 }
paths:
  /balances:
    get: { operationId: listBalances, summary: List the balances., responses: { '200': { description: All. } } }
`,
    'shop/library.yaml': `org_id: shop
hosts: [api.shop.test]
description: The web shop.
contact: shop@example.com
library:
  skills:
    - name: cancel-order
      description: Cancel an order and give the money back.
      source: ./cancel-order/SKILL.md
      requires: [skill:payments/refund-order]
`,
    'shop/cancel-order/SKILL.md': skill('cancel-order', 'Cancel an order and give the money back.'),
  };
}
