import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import { locateWithin, addressClassOf } from '../../shared/hosts/address-class.js';

/** A string stands for a redirect. */
function site(documents: Record<string, object | string>) {
  return recordingServer((response, { url }) => {
    const found = documents[url.split('?')[0]!];
    if (typeof found === 'object') return found;
    return response.writeHead(found ? 302 : 404, found ? { location: found } : {}).end();
  });
}

it('reads an mcp.json after a 404, names the format and marks an endpoint on another origin', async () => {
  const other = await site({});
  const mcpServers = { near: { url: '/mcp' }, far: { url: `${other.url}/mcp` } };
  const host = await site({ '/.well-known/mcp.json': { mcpServers } });
  const { cli } = workspace();
  const { format, mcp_servers } = (await cli(`discover ${host.url} --json`)).json();
  expect([format, mcp_servers.near.cross_origin, mcp_servers.far.cross_origin]).toEqual(['mcp-json', undefined, true]);
  expect((await cli(`discover ${host.url}`)).stdout).toMatch(/^Found an mcp\.json[^]*far .*\(on another origin\)/);
  expect(other.requests).toEqual([]);
});

it("reads a URL that names another document itself, without the registry's token", async () => {
  const servers = ['com.one/a', 'com.two/b'].map((name) => ({ server: { name, description: 'It.', version: '1' } }));
  const host = await site({ '/v0.1/servers': { servers, metadata: {} }, '/list.json': { mcpServers: { a: {} } } });
  const registry = await site({});
  const { cli } = workspace({}, { FRONTDESK_URL: registry.url });
  expect((await cli(`discover ${host.url}/v0.1/servers --token theirs --json`)).json()).toMatchObject({
    format: 'mcp-registry',
    domains: [{ mcp_servers: { a: {} } }, { mcp_servers: { b: {} } }],
  });
  expect((await cli(`discover ${host.url}/list.json --token theirs --json`)).json().format).toBe('mcp-json');
  expect([registry.requests, host.requests.filter(({ headers }) => headers.authorization)]).toEqual([[], []]);
});

it('shows credentials only to the origin that was named', async () => {
  const other = await site({ '/moved.json': { mcpServers: { a: {} } } });
  const host = await site({ '/.well-known/mcp.json': `${other.url.replace('//', '//ann:secret@')}/moved.json` });
  expect((await workspace().cli(`discover ${host.url} --token mine`)).code).toBe(0);
  expect(new Set(host.requests.map(({ headers }) => headers.authorization))).toEqual(new Set(['Bearer mine']));
  expect(other.requests.map(({ headers }) => headers.authorization)).toEqual([undefined]);
});

it('says what it tried, and what is wrong with a named document', async () => {
  const host = await site({ '/odd.json': { hello: 1 } });
  const { cli } = workspace();
  expect(await cli(`discover ${host.url}`)).toMatchObject({ code: 1, stderr: expect.stringContaining('mcp.json') });
  expect((await cli(`discover ${host.url}/odd.json --json`)).json()).toMatchObject({
    code: 'catalog_unreadable',
    detail: expect.stringContaining('any known format'),
  });
});

it('sorts addresses by how near they are', () => {
  const addresses = ['127.0.0.1', '::ffff:127.0.0.1', '10.0.0.1', '::ffff:192.168.0.1', 'fd00::1', '11.0.0.1'];
  expect(addresses.map(addressClassOf).join(' ')).toBe('loopback loopback private private private public');
});

it('lets only a host on this machine lead to this machine, by address or by name', async () => {
  const { url, port } = await site({});
  const network = { timeoutMs: 1000 };
  const resolve = async () => ['127.0.0.1'];
  for (const link of [url, `http://link.test:${port}`]) {
    await expect(locateWithin('public', link, network, resolve)).rejects.toMatchObject({ code: 'address_refused' });
    await expect(locateWithin('private', link, network, resolve)).rejects.toMatchObject({ code: 'address_refused' });
    expect((await locateWithin('loopback', link, network, resolve)).addresses).toEqual(['127.0.0.1']);
  }
});
