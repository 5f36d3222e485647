import { toDialError } from '../http/dial-error.js';
import { HttpClient } from '../http/http-client.js';
import { McpClient } from '../mcp/mcp-client.js';
import { McpConnection } from '../mcp/mcp-connection.js';
import type { Attempt, AttemptResult } from './attempt.js';
import { Listing } from './listing.js';
import { readListing } from './read-listing.js';

export async function probeMcp({ target, tls, identity, deadline, closeBy }: Attempt): Promise<AttemptResult> {
  const connection = new McpConnection(new HttpClient(target, { tls }), deadline, identity);
  const client = new McpClient(connection, deadline, 'frontdesk-probe');
  const listing = new Listing();
  const result: AttemptResult = { listing };
  try {
    await client.open(target.url);
    result.answeredAt = performance.now();
    result.protocol = client.protocol;
    await readListing(client, listing);
  } catch (error) {
    result.failure = toDialError(error);
  } finally {
    await client.close().finally(() => connection.close(closeBy));
  }
  return result;
}
