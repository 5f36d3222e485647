import { expect, it } from 'vitest';
import { startRegistry } from '#registry';
import { sharedDesk } from '../../support/desk.js';

const desk = await sharedDesk();

it('describes its API', async () => {
  const { paths } = (await desk.call('GET', '/openapi.json')).json;
  const publish = paths['/v1/domains/{org_id}/manifest'].put;
  expect(publish.parameters.map((parameter) => parameter.name)).toEqual(
    expect.arrayContaining(['org_id', 'If-Match', 'allow_breaking', 'host']),
  );
  expect(publish.responses[201].content['application/json'].schema.required).toContain('revision');
  expect(paths['/.well-known/agent-capabilities.json'].get.summary).toContain('Host');
});

it("serves the manifest's JSON Schema", async () => {
  expect((await desk.call('GET', '/schemas/library.json')).json.properties).toHaveProperty('mcp_servers');
});

it('gives a request one id in its reply, its problem and its log line', async () => {
  const made = await desk.call('GET', '/nowhere', { headers: { 'x-request-id': 'has spaces' } });
  expect(made.json).toMatchObject({ status: 404, code: 'not_found', request_id: made.headers['x-request-id'] });
  expect(made.json.request_id).not.toBe('has spaces');

  await desk.call('GET', '/v1/tokens', { headers: { 'x-request-id': 'from-the-proxy' } });
  await expect
    .poll(() => desk.logs.map((line) => JSON.parse(line)).find((line) => line.request_id === 'from-the-proxy'))
    .toMatchObject({ path: '/v1/tokens', status: 401, code: 'unauthenticated' });
});

it('names every bad setting, and none of their values', async () => {
  const failure = await startRegistry({
    PORT: 'eighty',
    DATABASE_URL: 'mysql://u:hunter2@db',
    FRONTDESK_PUBLIC_URL: 'x',
  }).catch((error) => error);
  expect(failure.message).toMatch(/PORT[^]*FRONTDESK_PUBLIC_URL[^]*DATABASE_URL/);
  expect(failure.message).not.toContain('hunter2');
});

it('says so when its port is taken', async () => {
  await expect(startRegistry({ PORT: new URL(desk.url).port })).rejects.toThrow('the port is in use');
});
