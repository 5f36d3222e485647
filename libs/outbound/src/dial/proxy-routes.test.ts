import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { deadlineIn } from '../http/deadline.js';
import { readProxySettings } from '../http/proxy-settings.js';
import { Dialler } from './dialler.js';
import type { Target } from './target.js';

// Locating opens no connection, so nothing here reaches an address or a proxy.

const PROXY = { HTTPS_PROXY: 'http://proxy.test:3128' };
const PUBLIC = '203.0.113.9';

function diallerWith(env: object, ips: string[], allow?: string[]) {
  return new Dialler({ allowLoopback: true, allow, proxy: readProxySettings({ ...PROXY, ...env }) }, async () => ips);
}

/** `direct`, `name`, the addresses that the proxy is asked for, or the reason for a refusal. */
const outcomeOf = (located: Promise<Target>) =>
  located.then(
    ({ via }) => (via ? (via.addresses?.join() ?? 'name') : 'direct'),
    ({ reason }) => reason,
  );
const routeOf = (url: string, env: object = {}, ips = [PUBLIC], allow?: string[]) =>
  outcomeOf(diallerWith(env, ips, allow).locate(url, deadlineIn(30_000)));

describe('the proxy settings', () => {
  it('take either spelling, a bare host and encoded credentials', () => {
    const env = { HTTPS_PROXY: 'upper.test', https_proxy: 'https://ann:p%40ss@lower.test/', HTTP_PROXY: ' a.test:80 ' };
    expect(readProxySettings(env)).toMatchObject({
      https: { variable: 'https_proxy', origin: 'https://lower.test', authorization: `Basic ${btoa('ann:p@ss')}` },
      http: { variable: 'HTTP_PROXY', origin: 'http://a.test', authorization: undefined },
    });
  });

  it('are not read unless a proxy is to be used', () => {
    expect(readProxySettings({ HTTPS_PROXY: ' ', NO_PROXY: '10/99' })).toBeUndefined();
    expect(readProxySettings({ HTTPS_PROXY: 'socks5://a.test', no_proxy: 'a.test,*' })).toBeUndefined();
  });

  it.each([
    ['HTTPS_PROXY', 'socks5://ann:secret@a.test'],
    ['http_proxy', 'http://ann:1/secret@a.test'],
    ['HTTP_PROXY', 'http://ann:secret%@a.test'],
    ['HTTPS_PROXY', 'ann:secret@a.test:99999'],
    ['NO_PROXY', 'a.test,http://secret.test'],
    ['no_proxy', '10.0.0.0/33,secret'],
    ['FRONTDESK_PROXY_RESOLVES', 'secret.*.test'],
  ])('warn of a malformed %s, and not of its value', (variable, value) => {
    const warnings: string[] = [];
    readProxySettings({ ...PROXY, [variable]: value }, (warning) => warnings.push(warning));
    expect(warnings).toEqual([expect.stringMatching(`^${variable} (?!.*secret).*ignored`)]);
  });

  it('keep the rest of NO_PROXY beside a malformed entry', () => {
    expect(readProxySettings({ ...PROXY, NO_PROXY: '192.168.*.1,a.test' })?.noProxy).toEqual(['a.test']);
  });
});

describe('NO_PROXY', () => {
  it.each(
    'corp.test .corp.test *.corp.test A.Corp.test. a.corp.test:443 *:443 203.0.113.9 203.0.113.9:443 203.0.113.0/24 203.0.* 203.0/16'.split(
      ' ',
    ),
  )('exempts a.corp.test by %s', async (entry) => {
    expect(await routeOf('https://a.corp.test', { NO_PROXY: `x.test, ${entry}` })).toBe('direct');
  });

  it.each(['orp.test', 'b.a.corp.test', 'corp.test:8443', '203.0.114.0/24', '2001:db8::/32', '<local>'])(
    'does not exempt it by %s',
    async (entry) => expect(await routeOf('https://a.corp.test', { NO_PROXY: entry })).toBe(PUBLIC),
  );

  it.each(['2001:db8::1', '[2001:db8::1]:443', '2001:db8::/32'])('exempts an IPv6 address by %s', async (entry) => {
    expect(await routeOf('https://[2001:db8::1]', { NO_PROXY: entry })).toBe('direct');
  });

  it('is not needed inside the network', async () => {
    expect(await routeOf('https://a.corp.test', {}, ['10.1.2.3'])).toBe('direct');
    expect(await routeOf('https://mcp.team.svc.cluster.local')).toBe('direct');
    expect(await routeOf('https://a.corp.test', { NO_PROXY: '<-loopback>' }, ['10.1.2.3'])).toBe('10.1.2.3');
  });

  it('is not needed for loopback, or for a scheme with no proxy', async () => {
    for (const url of ['https://127.0.0.2', 'https://[::ffff:127.0.0.1]', 'https://a.localhost', 'http://a.test'])
      expect(await routeOf(url)).toBe('direct');
    expect(await routeOf('https://a.test', {}, [PUBLIC, '::1'])).toBe('direct');
    expect(await routeOf('grpcs://a.test', { NO_PROXY: '<-loopback>' }, ['::1'])).toBe('::1');
  });
});

describe('the address policy behind a proxy', () => {
  const RESOLVES = { FRONTDESK_PROXY_RESOLVES: 'corp.test' };

  it.each([{}, RESOLVES])('refuses what it refuses without one, with %o', async (env) => {
    expect(await routeOf('https://a.corp.test', env, ['169.254.0.1'])).toBe('link_local');
    expect(await routeOf('https://169.254.0.1', env)).toBe('link_local');
    expect(await routeOf('https://a.corp.test', env, [PUBLIC], ['*.other.test'])).toBe('not_allowed');
    expect(await routeOf('https://a.corp.test', env, ['169.254.0.1', PUBLIC])).toBe(PUBLIC);
  });

  it('gives the proxy a name only where it is trusted to resolve it', async () => {
    expect(await routeOf('https://a.corp.test', {}, [], ['*.corp.test'])).toBe('dns_failure');
    expect(await routeOf('https://a.other.test', RESOLVES, [])).toBe('dns_failure');
    expect(await routeOf('https://a.corp.test', RESOLVES, [])).toBe('name');
    expect(await routeOf('https://a.corp.test', RESOLVES, [PUBLIC])).toBe('name');
    expect(await routeOf('https://a.corp.test', { ...RESOLVES, NO_PROXY: 'corp.test' }, [])).toBe('dns_failure');
  });

  it('lets no range of the allow list stand for a name without an address', async () => {
    expect(await routeOf('https://a.corp.test', RESOLVES, [], ['0.0.0.0/0'])).toBe('not_allowed');
    expect(await routeOf('https://a.corp.test', RESOLVES, [], ['*.corp.test'])).toBe('name');
  });

  it('does not spend the deadline on DNS that never answers', async () => {
    const proxy = readProxySettings({ ...PROXY, ...RESOLVES });
    const dialler = new Dialler({ allowLoopback: false, proxy }, () => new Promise(() => {}));
    expect(await outcomeOf(dialler.locate('https://a.corp.test', deadlineIn(40)))).toBe('name');
  });
});

it.each([
  ['login.test', [PUBLIC], 'name'],
  ['login.test', [], 'name'],
  ['login.test', ['10.0.0.1'], 'direct'],
  ['login.test', ['127.0.0.1'], 'direct'],
  ['kubernetes.default.svc', [PUBLIC], 'direct'],
  ['keycloak', [PUBLIC], 'direct'],
  ['login.test', ['169.254.0.1'], 'link_local'],
])('routes %s at %j, which an admin named, as: %s', async (host, ips, expected) => {
  const { admin } = diallerWith({}, ips, ['other.test']);
  expect(await outcomeOf(admin.locate(`https://${host}`, deadlineIn(30_000)))).toBe(expected);
});

describe('an internal address that an admin named', () => {
  const proxy = readProxySettings({ ...PROXY, HTTP_PROXY: PROXY.HTTPS_PROXY });

  it('stays direct when DNS is slow', async () => {
    vi.useFakeTimers();
    onTestFinished(() => void vi.useRealTimers());
    const slow = () => new Promise<string[]>((resolve) => setTimeout(resolve, 3000, ['10.0.0.1']));
    const { admin } = new Dialler({ allowLoopback: true, proxy }, slow);
    const outcome = outcomeOf(admin.locate('https://login.corp.test', deadlineIn(30_000)));
    await vi.advanceTimersByTimeAsync(3000);
    expect(await outcome).toBe('direct');
  });

  it('is not sent to the proxy in the clear when DNS fails', async () => {
    const { admin } = new Dialler({ allowLoopback: true, proxy }, async () => []);
    expect(await outcomeOf(admin.locate('http://embed.corp.test', deadlineIn(30_000)))).toBe('dns_failure');
  });
});
