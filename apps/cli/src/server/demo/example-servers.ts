import { searchRunbooks } from './runbooks.js';

export interface ExampleTool {
  name: string;
  description: string;
  inputSchema: { type: 'object'; properties: Record<string, { type: string }>; required?: string[] };
  answer(args: Record<string, unknown>): string;
}

export interface ExampleServer {
  name: string;
  /** The endpoint in `examples/` that it stands in for. */
  declared: string;
  /** A server without tools demands a credential, which the registry lacks. */
  tools?: ExampleTool[];
}

const STRING = { type: 'string' };

const TERRAFORM_TOOLS: ExampleTool[] = [
  {
    name: 'plan',
    description: 'Show what a Terraform change would do.',
    inputSchema: { type: 'object', properties: { workspace: STRING } },
    answer: () => 'Plan: 1 to add, 0 to change, 0 to destroy.',
  },
];

const RUNBOOK_TOOLS: ExampleTool[] = [
  {
    name: 'search_docs',
    description: 'Search the on-call runbooks.',
    inputSchema: { type: 'object', properties: { query: STRING }, required: ['query'] },
    answer: ({ query }) => JSON.stringify({ results: searchRunbooks(String(query ?? '')) }),
  },
];

// Drift on purpose: `refund` is declared but gone, `void_charge` is undeclared, and no token is asked for.
const CHARGE_TOOLS: ExampleTool[] = [
  {
    name: 'find_charge',
    description: 'Find the charge for an order.',
    inputSchema: { type: 'object', properties: { order_id: STRING }, required: ['order_id'] },
    answer: ({ order_id }) =>
      order_id === '1042'
        ? 'Charge ch_1042: 1999 cents, settled.'
        : 'No charge was found. The example has only order 1042.',
  },
  {
    name: 'refund_charge',
    description: 'Refund all or part of a charge.',
    inputSchema: {
      type: 'object',
      properties: { charge_id: STRING, amount_cents: { type: 'integer' } },
      required: ['charge_id'],
    },
    answer: () => 'Refunded.',
  },
  {
    name: 'void_charge',
    description: 'Cancel a charge that has not settled.',
    inputSchema: { type: 'object', properties: { charge_id: STRING }, required: ['charge_id'] },
    answer: () => 'Voided.',
  },
];

/** One for each endpoint that the example domains publish. */
export const EXAMPLE_SERVERS: ExampleServer[] = [
  { name: 'runbooks', declared: 'https://mcp.networking.internal/v1/runbooks', tools: RUNBOOK_TOOLS },
  { name: 'terraform', declared: 'https://mcp.networking.internal/v1/terraform', tools: TERRAFORM_TOOLS },
  { name: 'terraform-dr', declared: 'https://mcp-dr.networking.internal/v1/terraform', tools: TERRAFORM_TOOLS },
  { name: 'logs', declared: 'grpc://mcp-logs.networking.internal:50051' },
  { name: 'charges', declared: 'https://mcp.payments.internal/charges', tools: CHARGE_TOOLS },
  { name: 'ledger', declared: 'https://mcp.payments.internal/ledger' },
  { name: 'scanner', declared: 'https://mcp.appsec.internal/scanner' },
];
