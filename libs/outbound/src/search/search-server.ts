import type { Dialler } from '../dial/dialler.js';
import type { Identity } from '../dial/identity.js';
import { type Deadline, deadlineIn } from '../http/deadline.js';
import { DialError, toDialError } from '../http/dial-error.js';
import { HttpClient } from '../http/http-client.js';
import { McpClient } from '../mcp/mcp-client.js';
import { McpConnection } from '../mcp/mcp-connection.js';
import type { Hit } from './hit.js';
import { hitsInResult } from './hits-in-result.js';
import type { ReplyBudget } from './reply-budget.js';

/** On every request of a live search. A registry that receives it answers from its index alone. */
export const HOP_HEADER = 'frontdesk-hop';
const CLOSING_MS = 500;

export interface SearchCall {
  endpoint: string;
  tool: string;
  args: Record<string, string>;
  identity?: Identity;
  deadline: Deadline;
  budget?: ReplyBudget;
  /** @deprecated Use `budget`. */
  allowance?: ReplyBudget;
}

export type SearchReply = ({ hits: Hit[] } | { failure: DialError; sawQuery: boolean }) & {
  /** The session is ended after the answer, so that no one waits for that. Never rejects. */
  closed: Promise<unknown>;
};

/** Calls one server's search tool. Never rejects: every failure is a reply. */
export async function searchServer(dialler: Dialler, call: SearchCall): Promise<SearchReply> {
  const { identity, deadline } = call;
  let close = async (): Promise<void> => {};
  let sawQuery = false;
  try {
    const target = await dialler.locate(call.endpoint, deadline);
    const meter = (call.budget ?? call.allowance)?.meter();
    const http = new HttpClient(target, { tls: identity?.tls ?? dialler.tls, headers: { [HOP_HEADER]: '1' }, meter });
    const connection = new McpConnection(http, deadline, identity);
    const client = new McpClient(connection, deadline, 'frontdesk-search');
    close = () =>
      client
        .close()
        .finally(() => connection.close(deadlineIn(CLOSING_MS)))
        .catch(() => {});

    await client.open(target.url);
    sawQuery = true;
    const result = await client.call(call.tool, call.args);
    if (result.isError === true || result.resultType === 'input_required') throw new DialError('tool_error');
    return { hits: hitsInResult(result), closed: close() };
  } catch (error) {
    return { failure: toDialError(error), sawQuery, closed: close() };
  }
}
