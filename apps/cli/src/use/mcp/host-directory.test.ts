import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../../test/support/cli.js';
import type { Context } from '../../shared/terminal/context.js';
import { ConfinedCaller } from './confined-caller.js';
import { HostCopy } from './host-copy.js';
import { HostDirectory } from './host-directory.js';

async function team(org_id: string, skill: string) {
  const state = { skill, isDown: false };
  const server = await recordingServer((response, { headers }) => {
    const etag = `"${state.skill}"`;
    if (state.isDown || headers['if-none-match'] === etag) return response.writeHead(state.isDown ? 503 : 304).end();
    response.setHeader('etag', etag);
    return { org_id, mcp_servers: {}, skills: [{ name: state.skill, description: 'Helps with money.' }] };
  });
  return Object.assign(state, server);
}

function directoryOf(...teams: { url: string }[]) {
  const notes: string[] = [];
  let time = Date.UTC(2026, 0);
  const options = {
    network: { timeoutMs: 5000 },
    note: (lines: any) => void notes.push(...[lines].flat()),
    now: () => time,
  };
  const hosts = teams.map(({ url }) => new HostCopy(new URL(url), async () => ({ url: new URL(url) }), options));
  const directory = new HostDirectory(hosts, options.note);
  const found = async () => (await directory.search({ q: 'money' })).results.map(({ id }) => id).toSorted();
  return { directory, notes, found, waitAMinute: () => (time += 60_000) };
}

it('refreshes conditionally, keeps the last good copy, and drops what a healthy host removes', async () => {
  const pay = await team('pay', 'refund');
  const { directory, found, waitAMinute } = directoryOf(pay);
  expect([await found(), await found(), pay.requests.length]).toEqual([['skill:pay/refund'], ['skill:pay/refund'], 1]);
  waitAMinute();
  expect(await found()).toEqual(['skill:pay/refund']);
  expect(pay.requests[1]!.headers['if-none-match']).toBe('"refund"');

  pay.isDown = true;
  waitAMinute();
  expect((await directory.getCapability('skill:pay/refund')).origin).toMatchObject({ stale: true });
  Object.assign(pay, { isDown: false, skill: 'invoice' });
  waitAMinute();
  expect(await found()).toEqual(['skill:pay/invoice']);
  expect((await directory.getDomain('pay')).origin).toMatchObject({ stale: false });
  await expect(directory.getCapability('skill:pay/refund')).rejects.toMatchObject({ code: 'capability_not_found' });
});

it('gives an org id to the first host that lists it, pages, and names a host that it never read', async () => {
  const teams = [await team('pay', 'a'), await team('pay', 'b'), await team('tax', 'c'), await team('off', 'd')];
  teams[3]!.isDown = true;
  const { directory, found, notes } = directoryOf(...teams);
  expect(await found()).toEqual(['skill:pay/a', 'skill:tax/c']);
  expect(notes.join()).toContain(`not from 127.0.0.1:${teams[1]!.port}`);
  expect(await directory.search({ q: 'money', limit: 1 })).toMatchObject({
    next_cursor: '1',
    notice: expect.stringContaining(teams[3]!.port),
  });
  const { next_cursor: cursor } = await directory.listDomains({ limit: 1 });
  expect(await directory.listDomains({ cursor, limit: 1 })).toMatchObject({
    domains: [{ org_id: 'tax' }],
    next_cursor: undefined,
  });
  await expect(directoryOf(teams[3]!).found()).rejects.toThrow('No catalog could be read');
});

it("calls no endpoint on this machine for a public host, unless the user's credentials file lists it", async () => {
  const local = await recordingServer((response) => response.writeHead(500).end());
  const { cwd, write } = workspace();
  const context = { io: { cwd, env: { HOME: 'home' } }, globals: () => ({ timeout: 5 }) } as unknown as Context;
  const call = () =>
    new ConfinedCaller(context, () => 'public').callTool({ org_id: 'pay', endpoint: local.url } as any, 't', {});
  await expect(call()).rejects.toThrow('may not lead');
  expect(local.requests).toEqual([]);
  write({ 'home/.config/frontdesk/credentials.yaml': `${local.url}: {}` });
  await expect(call()).rejects.toThrow('500');
});

it('does not hand one token to several hosts', async () => {
  const [a, b] = [await team('a', 'a'), await team('b', 'b')];
  expect((await workspace().cli(`mcp --host ${a.url} --from ${b.url} --token mine`)).code).toBe(2);
  expect([...a.requests, ...b.requests]).toEqual([]);
});
