import type { Client } from '@modelcontextprotocol/client';

/** The JSON-RPC error of a tool that did not run, since its schema wants an argument repeated in a header. */
export const HEADER_MISMATCH = -32_020;

/** Also for a client that is still connecting, or was never made. */
export async function closeClient(client: Client | undefined): Promise<void> {
  await client?.transport?.close();
  await client?.close();
}
