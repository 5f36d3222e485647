import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';

const AT = { org_id: 'pay', server: 'charges', endpoint: 'https://pay.example/mcp', score: 1 };
const ANSWER = {
  results: [
    {
      ...AT,
      id: 'tool:pay/charges/refund',
      kind: 'tool',
      name: 'refund',
      description: 'Refund\n  a \u001B[31mcharge.',
      auth_required: ['oauth2'],
      scopes: ['charges:refund'],
      status: 'down',
      status_reason: 'timeout',
      deprecated: { replacement: 'refund_charge' },
      source: 'index',
    },
    { ...AT, id: 'x', kind: 'result', name: 'Policy', uri: 'https://pay.example/1', source: 'live' },
  ],
  sources: [
    { org_id: 'pay', server: 'charges', status: 'ok' },
    { org_id: 'net', server: 'docs', status: 'skipped', reason: 'down' },
  ],
  total: 12,
  mode: 'lexical',
  notice: 'The model is loading.',
  corrections: { refnud: 'refund' },
  next_cursor: '2',
};

it('lists results on stdout, and remarks on stderr', async () => {
  const registry = await recordingServer(() => ANSWER);
  const { cli } = workspace({}, { FRONTDESK_URL: registry.url });
  const { code, stdout, stderr } = await cli('search refnud it --live --limit 2');
  expect([code, registry.requests[0]!.url]).toEqual([0, '/v1/search?q=refnud+it&limit=2&live=true']);
  expect(stdout).toMatchInlineSnapshot(`
    "refund (tool of pay/charges) [down: timeout] [deprecated]
      Refund a \\u001b[31mcharge.
      It is deprecated: Use refund_charge.
      id:   tool:pay/charges/refund
      at:   https://pay.example/mcp
      auth: oauth2, with scopes charges:refund

    Policy (result from pay/charges) [live]
      uri:  https://pay.example/1
    "
  `);
  expect(stderr).toMatchInlineSnapshot(`
    "
    Read "refnud" as "refund".
    The model is loading.
    1 of 2 servers answered live.
      net/docs: skipped (down)
    12 matches in all. For the next page, add --cursor 2.
    "
  `);
  expect((await cli('search x --json')).json()).toEqual(ANSWER);
});

it('says where a section and an operation are', async () => {
  const at = { org_id: 'net', source: 'index' };
  const section = { kind: 'section', entry: 'book', page: 'DNS', name: 'Failover', snippet: '…the standby\nzone' };
  const operation = { kind: 'operation', entry: 'ipam', name: 'list', uri: 'GET /subnets', version: '2' };
  const results = [
    { ...at, ...section, id: 'section:net/book/dns.md#failover' },
    { ...at, ...operation, id: 'operation:net/ipam/list', endpoint: 'https://ipam.example' },
  ];
  const registry = await recordingServer(() => ({ results, sources: [] }));
  expect((await workspace({}, { FRONTDESK_URL: registry.url }).cli('search x')).stdout).toMatchInlineSnapshot(`
    "DNS > Failover (section of net/book)
      …the standby zone
      id:   section:net/book/dns.md#failover

    list (operation of net/ipam)
      id:   operation:net/ipam/list
      call: GET /subnets (version 2)
      at:   https://ipam.example
    "
  `);
});

it.each(['search', 'search x --limit 101', 'search x --cursor next'])('%s is wrong usage', async (line) => {
  expect((await workspace().cli(line)).code).toBe(2);
});
