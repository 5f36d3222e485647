import type { Dialler } from '../dial/dialler.js';
import type { Identity } from '../dial/identity.js';
import { type Deadline, deadlineIn } from '../http/deadline.js';
import { DialError, toDialError } from '../http/dial-error.js';
import { Line } from '../http/http-client.js';
import { Conversation } from '../mcp/mcp-client.js';
import { Channel } from '../mcp/mcp-connection.js';
import type { Hit } from './hit.js';
import { hitsInResult } from './hits-in-result.js';
import type { Allowance } from './reply-budget.js';

/** On every request of a live search. A registry that receives it answers from its index alone. */
export const HOP_HEADER = 'frontdesk-hop';
const CLOSING_MS = 500;

export interface SearchCall {
  endpoint: string;
  tool: string;
  args: Record<string, string>;
  identity?: Identity;
  deadline: Deadline;
  allowance: Allowance;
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
    const extras = { headers: { [HOP_HEADER]: '1' }, meter: call.allowance.meter() };
    const channel = new Channel(new Line(target, identity?.tls ?? dialler.tls, extras), deadline, identity);
    const conversation = new Conversation(channel, deadline, 'frontdesk-search');
    close = () =>
      conversation
        .close()
        .finally(() => channel.close(deadlineIn(CLOSING_MS)))
        .catch(() => {});

    await conversation.open(target.url);
    sawQuery = true;
    const result = await conversation.call(call.tool, call.args);
    if (result.isError === true || result.resultType === 'input_required') throw new DialError('tool_error');
    return { hits: hitsInResult(result), closed: close() };
  } catch (error) {
    return { failure: toDialError(error), sawQuery, closed: close() };
  }
}
