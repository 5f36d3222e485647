import type { ServerResponse } from 'node:http';
import { expect, it } from 'vitest';
import { recordingServer } from '../../../test/support/cli.js';
import { readEvents } from './event-stream.js';
import { collect, FrontdeskClient } from './index.js';

const frame = (id: string) => `id: ${id}\ndata: ${JSON.stringify({ id, type: 'domain.retired', data: {} })}\n\n`;
const stream = (response: ServerResponse) => response.writeHead(200, { 'content-type': 'text/event-stream' });

async function feed(...replies: ((response: ServerResponse) => unknown)[]) {
  const server = await recordingServer((response) => void replies.shift()!(response));
  return { ...server, client: new FrontdeskClient({ url: server.url, token: 'secret' }) };
}

it('reads events that arrive a byte at a time, with any line ending', async () => {
  const bytes = new TextEncoder()
    .encode('\uFEFFid: 1\r\ndata: é\r\ndata:b\r\n\r\n: ping\n\nid:2\r\rdata: cut')
    .values();
  const read = async () => {
    const { done, value } = bytes.next();
    return done ? undefined : Uint8Array.of(value);
  };
  expect(await collect(readEvents(read))).toEqual([{ id: '1', data: 'é\nb' }, {}, { id: '2' }]);
});

it('resumes from the last whole event, through a cut and an outage', async () => {
  const { client, requests } = await feed(
    (response) => stream(response).end('id: 4\n\n'),
    (response) => stream(response).end(`${frame('5')}id: 6\ndata: {"cut`),
    (response) => response.writeHead(503).end(),
    (response) => stream(response).write(frame('6')),
  );
  const retried: Error[] = [];
  const events = await collect(client.changes.watch({ onRetry: (error) => retried.push(error) }), 2);
  expect(events.map(({ id }) => id)).toEqual(['5', '6']);
  expect(requests.map(({ url }) => url.split('=')[1])).toEqual(['now', '4', '5', '5']);
  expect(requests[3]!.headers.authorization).toBe('Bearer secret');
  expect(retried).toMatchObject([{ status: 503 }]);
});

it('ends without an error when it is aborted', async () => {
  const { client } = await feed((response) => stream(response).write(frame('1')));
  const stop = new AbortController();
  const events = client.changes.watch({ signal: stop.signal });
  await events.next();
  const next = events.next();
  stop.abort();
  expect(await next).toMatchObject({ done: true });
});

it.each([
  ['invalid_token', (response: ServerResponse) => response.writeHead(401).end('{"code":"invalid_token","detail":""}')],
  ['unexpected_reply', (response: ServerResponse) => response.end('<h1>Log in</h1>')],
  ['unexpected_reply', (response: ServerResponse) => stream(response).end('data: null\n\n')],
])('gives up on %s', async (code, reply) => {
  const { client } = await feed((response) => stream(response).end('id: 1\n\n'), reply);
  await expect(collect(client.changes.watch())).rejects.toMatchObject({ code });
});

it('reports a registry that it never reached', async () => {
  const { client } = await feed((response) => response.destroy());
  await expect(collect(client.changes.watch())).rejects.toMatchObject({ name: 'UnreachableError' });
});
