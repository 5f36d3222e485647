import { once } from 'node:events';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import type { AddressInfo } from 'node:net';
import { buffer } from 'node:stream/consumers';
import { afterEach, expect, it, onTestFinished, vi } from 'vitest';
import { ADMIN_TOKEN, DOCUMENT, startDesk } from '../../support/desk.js';
import { offering } from '../../support/manifests.js';
import { eventually } from '../../support/processes.js';

const TRACE = '4bf92f3577b34da6a3ce929d0e0e4736';
const PARENT = '00f067aa0ba902b7';
const within = (flags = '01') => ({ headers: { traceparent: `00-${TRACE}-${PARENT}-${flags}` } });

afterEach(() => void vi.unstubAllEnvs());

async function startCollector(status = 200) {
  const posts: { url?: string; headers: object; body: Buffer }[] = [];
  const server = createServer(async (request, response) => {
    posts.push({ url: request.url, headers: request.headers, body: await buffer(request) });
    response.writeHead(status).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => void server.close().closeAllConnections());
  const resources = () => posts.flatMap(({ body }) => JSON.parse(body.toString()).resourceSpans);
  return {
    url: `http://127.0.0.1:${(server.address() as AddressInfo).port}`,
    posts,
    resources,
    spans: () => resources().flatMap(({ scopeSpans }) => scopeSpans.flatMap(({ spans }: any) => spans)),
  };
}

// First, since the later tests load the SDK into this process.
it.each([
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: '' }, false],
  [{ OTEL_SDK_DISABLED: 'true' }, false],
  [{ OTEL_TRACES_EXPORTER: 'none' }, false],
  [{ OTEL_EXPORTER_OTLP_PROTOCOL: 'grpc' }, true],
  [{ OTEL_EXPORTER_OTLP_ENDPOINT: 'localhost:4318' }, true],
])('does not load the SDK with %o', async (env, warns) => {
  const desk = await startDesk({ OTEL_EXPORTER_OTLP_ENDPOINT: (await startCollector()).url, ...env });
  await desk.call('GET', '/v1/domains', within());
  await desk.stop();
  expect(desk.logs.join().includes('Traces are off: OTEL_')).toBe(warns);
  expect(desk.logs.join()).not.toContain('trace_id');
  expect(Object.keys(createRequire(import.meta.url).cache).join()).not.toContain('@opentelemetry/sdk');
});

it("continues the caller's trace, names it in the log, holds no secret, and is flushed by a stop", async () => {
  vi.stubEnv('OTEL_BSP_SCHEDULE_DELAY', '600000');
  vi.stubEnv('OTEL_SERVICE_NAME', 'desk-eu');
  const collector = await startCollector();
  const desk = await startDesk({
    OTEL_EXPORTER_OTLP_ENDPOINT: collector.url,
    OTEL_EXPORTER_OTLP_PROTOCOL: 'http/json',
  });
  await desk.publish('billing', offering('a'));
  await desk.admin('GET', '/v1/search?q=layoffs', within());
  await desk.document('billing', within('00'));
  await desk.document('billing');
  await desk.document('billing', within());
  await desk.call('GET', '/layoffs', { headers: { traceparent: 'nonsense' } });
  expect(collector.posts).toEqual([]);
  await desk.stop();

  const spans = collector.spans();
  expect(spans.map(({ name, traceId, parentSpanId }) => [name, traceId === TRACE, parentSpanId])).toEqual([
    ['PUT /v1/domains/:org_id/manifest', false, undefined],
    ['GET /v1/search', true, PARENT],
    [`GET /domains/:org_id${DOCUMENT}`, true, PARENT],
    ['GET', false, undefined],
  ]);
  expect(spans[1].attributes).toContainEqual({ key: 'http.response.status_code', value: { intValue: 200 } });
  const { attributes } = collector.resources()[0].resource;
  expect(attributes).toContainEqual({ key: 'service.name', value: { stringValue: 'desk-eu' } });
  expect(JSON.stringify(collector.resources())).not.toMatch(new RegExp(`layoffs|billing|${ADMIN_TOKEN}`));
  const line = desk.logs.map((text) => JSON.parse(text)).find(({ path }) => path === '/v1/search');
  expect(line).toMatchObject({ trace_id: TRACE, span_id: spans[1].spanId });
  expect(Object.keys(createRequire(import.meta.url).cache).join()).toContain('@opentelemetry/sdk');
});

it('sends protobuf by default, with the standard headers, and warns once of a collector that refuses', async () => {
  vi.stubEnv('OTEL_BSP_SCHEDULE_DELAY', '10');
  vi.stubEnv('OTEL_EXPORTER_OTLP_HEADERS', 'x-api-key=hush');
  const collector = await startCollector(401);
  const desk = await startDesk({ OTEL_EXPORTER_OTLP_ENDPOINT: `${collector.url}/otlp/` });
  for (const count of [1, 2]) {
    expect((await desk.call('GET', '/v1/domains', within())).status).toBe(200);
    await eventually(() => expect(collector.posts).toHaveLength(count));
  }
  await desk.stop();

  const headers = { 'content-type': 'application/x-protobuf', 'x-api-key': 'hush' };
  expect(collector.posts[0]).toMatchObject({ url: '/otlp/v1/traces', headers });
  expect(collector.posts[0].body.toString('hex')).toContain(TRACE);
  expect(desk.logs.filter((line) => line.includes('Cannot send traces'))).toHaveLength(1);
  expect(desk.logs.join()).not.toContain('hush');
});
