import type { FetchLike } from '@modelcontextprotocol/client';
import { createParser } from 'eventsource-parser';
import { isObject, parseJson } from '#manifest';
import { DialError, statusError, toDialError } from '../http/dial-error.js';
import { EVENT_STREAM, HTML, type Reply } from '../http/reply.js';
import type { Json } from './json.js';
import type { McpConnection } from './mcp-connection.js';

/** For Streamable HTTP. Each answer reaches the SDK as plain JSON, since web streams cost more than all the rest. */
export function streamableFetch(connection: McpConnection): FetchLike {
  return async (url, init) => {
    // The stream of notifications is of no use here.
    if (init?.method !== 'POST') return lightResponse(405);
    const { id, method } = JSON.parse(init.body as string) as Json;
    const reply = await connection.send(url, init);
    if (id === undefined) {
      await reply.discard();
      return lightResponse(202);
    }

    const answer = await answerIn(reply, id);
    const isRefusal = reply.status >= 400;
    if (!isRefusal && !answer && reply.type === HTML) throw new DialError('html_page');
    if (method === 'server/discover' && (isRefusal || !answer)) return lightResponse(400, answer);
    if (isRefusal && (method === 'initialize' || !answer)) throw statusError(reply.status);
    if (!answer) throw new DialError(reply.type === EVENT_STREAM ? 'connection_closed' : 'protocol_error');
    return lightResponse(200, answer, reply);
  };
}

/** For HTTP+SSE. The SDK would hide why the stream ended and open another, so `onEnd` gets the reason instead. */
export function sseFetch(connection: McpConnection, onEnd: (error: DialError) => void): FetchLike {
  const fetch: FetchLike = async (url, init) => {
    const reply = await connection.send(url, init);
    if (init?.method === 'POST' || reply.status !== 200 || reply.type !== EVENT_STREAM) {
      await reply.discard();
      if (reply.status >= 400) throw statusError(reply.status);
      if (init?.method === 'POST') return lightResponse(202);
      throw new DialError(reply.type === HTML ? 'html_page' : 'protocol_error');
    }
    const body = new ReadableStream({
      start(stream) {
        reply.read((chunk) => stream.enqueue(chunk)).then(() => onEnd(new DialError('connection_closed')), onEnd);
      },
    });
    return new Response(body, { headers: { 'content-type': EVENT_STREAM } });
  };
  return (url, init) =>
    fetch(url, init).catch((error: unknown) => {
      if (init?.method === 'POST') throw error;
      onEnd(toDialError(error));
      // This status tells an event source not to come back.
      return new Response(null, { status: 204 });
    });
}

async function answerIn(reply: Reply, id: unknown): Promise<Json | undefined> {
  const decoder = new TextDecoder();
  const pick = (text: string): Json | undefined =>
    [parseJson(text)].flat().find((message): message is Json => isAnswer(message, id));
  if (reply.type !== EVENT_STREAM) return pick(decoder.decode(await reply.bytes()));

  let answer: Json | undefined;
  let isOlderTransport = false;
  const parser = createParser({
    onEvent({ event = 'message', data }) {
      if (event === 'message') answer ??= pick(data);
      isOlderTransport ||= event === 'endpoint';
    },
  });
  await reply.read((chunk) => {
    parser.feed(decoder.decode(chunk, { stream: true }));
    return answer !== undefined || isOlderTransport;
  });
  // Some HTTP+SSE servers open their stream for any method.
  if (isOlderTransport && !answer) throw statusError(405);
  return answer;
}

function isAnswer(message: unknown, id: unknown): boolean {
  return isObject(message) && message.id === id && ('result' in message || 'error' in message);
}

/** As much of a `Response` as the SDK's transports read. */
function lightResponse(status: number, message?: Json, reply?: Reply): Response {
  const response = {
    status,
    ok: status < 300,
    headers: { get: (name: string) => (name === 'content-type' ? 'application/json' : (reply?.headers[name] ?? null)) },
    json: async () => message,
    text: async () => JSON.stringify(message) ?? '',
  };
  return response as Response;
}
