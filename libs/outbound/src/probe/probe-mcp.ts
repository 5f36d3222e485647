import { toDialError } from '../http/dial-error.js';
import { Line } from '../http/http-client.js';
import { Conversation } from '../mcp/mcp-client.js';
import { Channel } from '../mcp/mcp-connection.js';
import type { Plan, Visit } from './attempt.js';
import { Listing } from './listing.js';
import { harvest } from './read-listing.js';

export async function visitMcp({ target, tls, identity, deadline, closeBy }: Plan): Promise<Visit> {
  const channel = new Channel(new Line(target, tls), deadline, identity);
  const conversation = new Conversation(channel, deadline, 'frontdesk-probe');
  const listing = new Listing();
  const visit: Visit = { listing };
  try {
    await conversation.open(target.url);
    visit.answeredAt = performance.now();
    visit.protocol = conversation.protocol;
    await harvest(conversation, listing);
  } catch (error) {
    visit.failure = toDialError(error);
  } finally {
    await conversation.close().finally(() => channel.close(closeBy));
  }
  return visit;
}
