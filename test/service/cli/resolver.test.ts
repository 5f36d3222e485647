import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { expect, it, onTestFinished } from 'vitest';
import { systemResolver } from '../../../libs/outbound/src/dial/resolver.js';
import { pemFile } from '../../support/certificates.js';

/** A DNS server on loopback that has only A records, and never answers for the zone `dead`. */
async function resolving(records: Record<string, string>, resolvConf = '', hosts = '') {
  const dns = createSocket('udp4', (query, { port, address }) => {
    const labels: string[] = [];
    let at = 12;
    for (; query[at]; at += query[at] + 1) labels.push(query.toString('latin1', at + 1, at + 1 + query[at]));
    if (labels.at(-1) === 'dead') return;
    const ip = records[labels.join('.').toLowerCase()];
    const isA = ip && query.readUInt16BE(at + 1) === 1;
    const record = isA ? [0xc0, 12, 0, 1, 0, 1, 0, 0, 14, 16, 0, 4, ...ip.split('.').map(Number)] : [];
    const header = [query[0], query[1], 0x81, ip ? 0x80 : 0x83, 0, 1, 0, isA ? 1 : 0, 0, 0, 0, 0];
    dns.send(Buffer.from([...header, ...query.subarray(12, at + 5), ...record]), port, address);
  });
  await once(dns.bind(0, '127.0.0.1'), 'listening');
  const stop = new AbortController();
  onTestFinished(() => void (stop.abort(), dns.close()));
  const resolve = systemResolver({
    servers: [`127.0.0.1:${dns.address().port}`],
    hostsFile: pemFile(hosts),
    resolvConf: pemFile(resolvConf),
    askSystem: async () => [],
  });
  return (host: string) => resolve(host, AbortSignal.any([stop.signal]));
}

it('prefers the hosts file', async () => {
  const resolve = await resolving({ 'a.test': '10.0.0.1' }, '', '# 10.0.0.3 a.test\n10.0.0.2 other A.test # ours');
  expect(await resolve('a.test')).toEqual(['10.0.0.2']);
});

it('applies the search domains by ndots', async () => {
  const records = { 'mcp.ns.svc.test': '10.0.0.1', 'mcp.ns': '10.0.0.2' };
  const inCluster = await resolving(records, 'search own.svc.test svc.test\noptions ndots:5');
  expect(await inCluster('mcp.ns')).toEqual(['10.0.0.1']);
  expect(await inCluster('mcp.ns.')).toEqual(['10.0.0.2']);
  expect(await inCluster('missing')).toEqual([]);
  expect(await (await resolving(records, 'search svc.test'))('mcp.ns')).toEqual(['10.0.0.2']);
});

it('caches nothing, and answers while many other look-ups hang', async () => {
  const records = { 'a.test': '10.0.0.1' };
  const resolve = await resolving(records);
  let settled = 0;
  for (let n = 0; n < 20; n++) resolve(`host-${n}.dead`).catch(() => settled++);
  expect(await resolve('a.test')).toEqual(['10.0.0.1']);
  records['a.test'] = '10.0.0.2';
  expect(await resolve('a.test')).toEqual(['10.0.0.2']);
  expect(settled).toBe(0);
});
