import { describe, expect, it } from 'vitest';
import { deadlineIn } from '../http/deadline.js';
import { isAllowEntry, isLoopbackHost, policyOf, refusalOf } from './address-policy.js';
import { locate } from './target.js';

const judge = (ip: string, allow: string[] = [], allowLoopback = false, host = 'mcp.corp.test') =>
  refusalOf(policyOf({ allowLoopback, allow }), host, ip);

describe('the address policy', () => {
  it.each(['10.1.2.3', '172.16.0.1', '192.168.1.1', '100.64.0.1', 'fd12::1', '203.0.113.9', '::ffff:10.0.0.1'])(
    'allows %s',
    (ip) => expect(judge(ip)).toBeUndefined(),
  );

  it.each(
    Object.entries({
      link_local: '169.254.169.254 169.254.170.2 fe80::1 ::ffff:169.254.169.254 64:ff9b::a9fe:a9fe 2002:a9fe:a9fe::',
      metadata_address: '100.100.100.200 168.63.129.16 192.0.0.192 fd00:ec2::254 fd00:ec2::23 fd20:ce::254 fd00:42::42',
      reserved_address: '0.0.0.0 0.1.2.3 :: ::7f00:1 224.0.0.1 255.255.255.255 ff02::1',
    }).flatMap(([rule, ips]) => ips.split(' ').map((ip) => [ip, rule])),
  )('refuses %s as %s, even when it is listed', (ip, rule) => {
    expect(judge(ip)).toBe(rule);
    expect(judge(ip, [ip, '0.0.0.0/0', '::/0', 'mcp.corp.test'], true)).toBe(rule);
  });

  it.each(['127.0.0.1', '127.9.9.9', '::1', '::ffff:127.0.0.1'])('allows loopback %s only on purpose', (ip) => {
    expect(judge(ip)).toBe('loopback');
    expect(judge(ip, ['0.0.0.0/0', '::/0', '*.corp.test', 'mcp.corp.test'])).toBe('loopback');
    expect(judge(ip, [], true)).toBeUndefined();
    expect(judge(ip, ['127.0.0.0/8', '::1'])).toBeUndefined();
    expect(judge(ip, ['localhost'], false, 'localhost')).toBeUndefined();
    expect(judge(ip, ['10.0.0.0/8'], true)).toBe('not_allowed');
  });

  it('narrows to the listed ranges and hosts', () => {
    const at = (host: string, ip = '10.2.0.1') => judge(ip, ['10.1.0.0/16', '*.Corp.test', 'one.test'], false, host);
    const allowed = [at('x.test', '10.1.0.1'), at('a.b.corp.test'), at('one.test.')];
    expect(allowed).toEqual([undefined, undefined, undefined]);
    for (const host of ['corp.test', 'notcorp.test', 'a.one.test', 'a.corp.test.x'])
      expect(at(host)).toBe('not_allowed');
  });

  it('tells a well-formed entry from a slip', () => {
    expect(['10.0.0.0/8', 'fd00::/8', '::1', '*.corp', 'mcp'].filter((entry) => !isAllowEntry(entry))).toEqual([]);
    expect(['10.0.0.0/33', '10.1', '10.*', '*', 'https://a', 'a:80', 'a.*.b', '10/8'].filter(isAllowEntry)).toEqual([]);
  });

  it('knows which listening addresses are loopback', () => {
    const binds = ['127.0.0.1', '::1', 'localhost', '0.0.0.0', '::', '10.0.0.1', 'desk.test'];
    expect(binds.filter(isLoopbackHost)).toEqual(binds.slice(0, 3));
  });
});

describe('locating, which opens no connection', () => {
  const policy = policyOf({ allowLoopback: false });
  const located = (url: string, ...ips: string[]) => locate(url, policy, async () => ips, deadlineIn(30_000));

  it.each(['http://0x7f.1/', 'http://2130706433/', 'grpc://0x7f.1:1', 'http://[::ffff:7f00:1]/'])(
    'sees through %s',
    (url) => expect(located(url)).rejects.toMatchObject({ reason: 'loopback', blocked: true }),
  );

  it('judges a name by its addresses, and hands on only those that pass', async () => {
    await expect(located('http://a.test', '169.254.169.254')).rejects.toMatchObject({ reason: 'link_local' });
    const { lookup } = await located('http://a.test', '169.254.169.254', '10.0.0.1');
    const addresses = await new Promise((resolve) => lookup('a.test', { all: true }, (_, all) => resolve(all)));
    expect(addresses).toEqual([{ address: '10.0.0.1', family: 4 }]);
  });
});
