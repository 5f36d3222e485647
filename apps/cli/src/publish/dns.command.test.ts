import { describe, expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../test/support/cli.js';
import { dnsServer } from '../../../../test/support/dns-server.js';

const PATH = '/.well-known/agent-capabilities.json';
const MANIFEST = `org_id: pay
host: pay.test
mcp_servers:
  ledger: { endpoint: "https://ledger.test/mcp" }
  refunds: { endpoint: "https://mcp.test/refunds", description: 'Rückgabe; "fast"', visibility: public }
`;
const pointer = (url: string) => `_frontdesk._agents.pay.test. 1 IN TXT "v=frontdesk1;u=${url}"\n`;

describe('dns', () => {
  it('prints only what is public, as zone lines or JSON', async () => {
    const { cli } = workspace({ 'library.yaml': MANIFEST }, { FRONTDESK_PUBLIC_URL: 'https://desk.test/' });
    const { stdout } = await cli('dns --ttl 60');
    expect(stdout).toContain(
      String.raw`_agent.pay.test. 60 IN TXT "v=aid2;u=https://mcp.test/refunds;p=mcp;a=none;s=R\195\188ckgabe, \"fast\""`,
    );
    expect(stdout).not.toContain('ledger');
    expect((await cli('dns --json')).json().records[0]).toMatchObject({
      name: '_frontdesk._agents.pay.test',
      type: 'TXT',
      ttl: 300,
      strings: [`v=frontdesk1;u=https://desk.test/domains/pay${PATH}`],
    });
  });

  it.each([
    ['org_id: pay\nhost: pay.test', 'nothing_public'],
    ['org_id: pay\nvisibility: public', 'no_host'],
  ])('refuses %j', async (manifest, code) => {
    const result = await workspace({ 'library.yaml': manifest }).cli('dns --json');
    expect([result.code, result.json().code]).toEqual([1, code]);
  });
});

describe('discover', () => {
  async function announced(moreRecords = '') {
    const registry = await recordingServer(() => ({ org_id: 'pay' }));
    const { cli } = workspace({ 'library.yaml': MANIFEST });
    const zone = (await cli(`dns --url ${registry.url}`)).stdout;
    const dns = await dnsServer(zone + moreRecords);
    return {
      registry,
      dns,
      zone,
      discover: (line: string) => cli(`discover ${line} --dns-server ${dns.address} --json`),
    };
  }

  it('follows what dns printed when the host has no address', async () => {
    const { discover, registry } = await announced();
    expect((await discover('pay.test')).json()).toEqual({ org_id: 'pay' });
    expect(registry.requests).toMatchObject([{ url: `/domains/pay${PATH}` }]);
  });

  it('gives a token to the host that was typed, and none to the one that DNS named', async () => {
    const host = await recordingServer((response) => response.writeHead(404).end());
    const { discover, registry } = await announced('pay.test. 1 IN A 127.0.0.1');
    expect((await discover(`http://pay.test:${host.port} --token mine`)).code).toBe(0);
    expect((await discover(`pay.test --dns --token mine --url ${host.url}`)).code).toBe(0);
    expect(host.requests.map(({ headers }) => headers.authorization)).toEqual(['Bearer mine']);
    expect(registry.requests.map(({ headers }) => headers.authorization)).toEqual([undefined, undefined]);
  });

  it("does not ask DNS after a refusal, a registry's 404, or about an address or localhost", async () => {
    const refusing = await recordingServer((response) => response.writeHead(401).end());
    const empty = await recordingServer((response) => response.writeHead(404).end());
    const { discover, dns } = await announced('pay.test. 1 IN A 127.0.0.1');
    for (const line of [
      `http://pay.test:${refusing.port}`,
      `pay.test --url ${empty.url}`,
      empty.url,
      `localhost:${empty.port}`,
    ]) {
      expect((await discover(line)).code).toBe(1);
    }
    expect((await discover(`${empty.url} --dns`)).code).toBe(2);
    expect(dns.asked).toEqual(['A pay.test']);
  });

  it('shows the AID and DNS-AID records where there is no pointer', async () => {
    const { zone } = await announced();
    const { address } = await dnsServer(zone.replace(/^_frontdesk.*/, ''));
    const { cli } = workspace();
    expect((await cli(`discover pay.test --dns --dns-server ${address} --json`)).json()).toEqual({
      host: 'pay.test',
      agent: { uri: 'https://mcp.test/refunds', protocol: 'mcp', auth: 'none', description: 'Rückgabe, "fast"' },
      agents: [{ name: 'refunds.pay.test', protocol: 'mcp' }],
    });
    expect((await cli(`discover pay.test --dns-server ${address}`)).stdout).toMatch(
      /^Endpoint +https:\/\/mcp\.test\/refunds \(mcp\)$/m,
    );
  });

  it.each([
    [pointer('http://desk.test/'), '--dns', 'dns_invalid'],
    [pointer('https://ann:hunter2@desk.test/'), '--dns', 'dns_invalid'],
    [pointer('https://a.test/') + pointer('https://b.test/'), '--dns', 'dns_invalid'],
    ['_agent.pay.test. 1 IN TXT "v=spf1"', '--dns', 'dns_not_found'],
    ['', '--direct', 'unreachable'],
  ])('fails on the zone %j with %s', async (zone, flag, code) => {
    const { address } = await dnsServer(zone);
    expect((await workspace().cli(`discover pay.test ${flag} --dns-server ${address} --json`)).json().code).toBe(code);
  });

  it.each(['ns.test:53', '127.0.0.1:0', '127.0.0.1:70000'])('refuses the DNS server %s', async (server) => {
    expect((await workspace().cli(`discover 127.0.0.1 --dns-server ${server}`)).code).toBe(2);
  });
});
