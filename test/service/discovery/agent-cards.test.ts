import { ClientFactory, DefaultAgentCardResolver, JsonRpcTransportFactory } from '@a2a-js/sdk/client';
import { beforeAll, expect, it } from 'vitest';
import { workspace } from '../../support/cli.js';
import { type Desk, sharedDesk } from '../../support/desk.js';
import { dnsServer } from '../../support/dns-server.js';

const endpoint = 'https://agents.test/a2a';
const MANIFEST = JSON.stringify({
  org_id: 'pay',
  host: 'pay.test',
  visibility: 'public',
  contact: 'pay@example.com',
  agents: {
    hidden: { a2a: endpoint, visibility: 'internal' },
    both: { a2a: { endpoint, protocol_versions: ['1.0', '0.3'], auth_required: 'oauth2', scopes: 'refund' } },
    old: { a2a: { endpoint, protocol_versions: '0.3', auth_required: 'oauth2' } },
  },
});

let desk: Desk;
let root: string;
beforeAll(async () => {
  desk = await sharedDesk();
  root = `${desk.url}/domains/pay/`;
  await desk.publish('pay', MANIFEST);
});

it.each([undefined, '.well-known/agent.json', '.well-known/a2a/agent-card.json', 'a2a/both/agent-card.json'])(
  'gives @a2a-js/sdk a client from the path %s',
  async (path) => {
    const client = await new ClientFactory().createFromUrl(root, path);
    expect(client.protocolVersion).toBe('1.0');
    expect(await client.getAgentCard()).toMatchObject({
      name: 'both',
      supportedInterfaces: [{ url: endpoint }, { url: endpoint }],
      securitySchemes: { bearer: { scheme: { $case: 'httpAuthSecurityScheme' } } },
      securityRequirements: [{ schemes: { bearer: { list: ['refund'] } } }],
    });
  },
);

it.each(['a2a/old/agent-card.json', 'a2a/both/0.3/agent-card.json', '.well-known/agent-card.json?A2A-Version=0.3'])(
  'gives it a 0.3 client from %s, once its legacy support is on',
  async (path) => {
    const legacy = { legacyCompat: { enabled: true } };
    const options = {
      cardResolver: new DefaultAgentCardResolver(legacy),
      transports: [new JsonRpcTransportFactory(legacy)],
    };
    expect((await new ClientFactory(options).createFromUrl(root, path)).protocolVersion).toBe('0.3');
    await expect(new ClientFactory().createFromUrl(root, path)).rejects.toThrow('No compatible transport');
  },
);

it.each(['.well-known/agent-card.json', 'a2a/both/agent-card.json'])('shapes %s by A2A-Version', async (path) => {
  async function shapeFor(version?: string) {
    const reply = await fetch(root + path, { headers: version ? { 'a2a-version': version } : {} });
    expect(reply.headers.get('vary')).toContain('A2A-Version');
    const card = await reply.json();
    return card.protocolVersion ?? card.supportedInterfaces[0].protocolVersion;
  }
  const shapes = [];
  for (const version of [undefined, '1.0', '0.3', '1.1', undefined]) shapes.push(await shapeFor(version));
  expect(shapes).toEqual(['0.3.0', '1.0', '0.3.0', '1.0', '0.3.0']);
});

it('shows a hidden agent only to those who see its entry', async () => {
  expect((await desk.call('GET', '/domains/pay/a2a/hidden/agent-card.json')).status).toBe(404);
  expect((await desk.admin('GET', '/.well-known/agent-card.json', { host: 'pay.test' })).json.name).toBe('hidden');
});

it('answers WebFinger and security.txt at the host', async () => {
  const get = (path: string) => desk.call('GET', `/.well-known/${path}`, { host: 'pay.test' });
  const found = await get('webfinger?resource=acct%3Aboth%40pay.test');
  expect(found.headers).toMatchObject({ 'content-type': 'application/jrd+json', 'access-control-allow-origin': '*' });
  expect((await (await fetch(found.json.links[0].href)).json()).name).toBe('both');
  expect((await get('webfinger')).status).toBe(400);
  expect((await get('webfinger?resource=acct:hidden@pay.test')).status).toBe(404);
  expect(Date.parse(/^Expires: (.+)$/m.exec((await get('security.txt')).text)![1]!)).toBeGreaterThan(Date.now());
});

it('prints the same records for the published domain as for its file, and discover follows them', async () => {
  const { cli } = workspace(
    { 'library.yaml': MANIFEST },
    { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: desk.adminToken },
  );
  const { stdout: zone } = await cli('dns --org-id pay');
  expect(zone).toContain('agents=both:a2a,old:a2a');
  expect(zone).toBe((await cli('dns')).stdout);
  const { address } = await dnsServer(zone);
  expect((await cli(`discover pay.test --dns --dns-server ${address} --json`)).json()).toEqual(
    (await desk.document('pay')).json,
  );
});
