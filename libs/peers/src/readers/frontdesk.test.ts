import { describe, expect, it } from 'vitest';
import { generatePrivateKey, readSigningKey, signDocument } from '#formats';
import { namesIn, NOW, peerSite, stored } from '../../../../test/support/peer-site.js';

const PATH = '/.well-known/agent-capabilities.json';
const at = (orgId: string) => `/domains/${orgId}${PATH}`;
const document = (org_id: string, name = 's', revision = 1) =>
  JSON.stringify({ org_id, mcp_servers: {}, skills: [{ name }], revision });
const index = (...orgIds: string[]) => ({
  registry: 'https://public.test',
  domains: orgIds.map((org_id) => ({
    org_id,
    url: `https://public.test${at(org_id)}`,
    origin: org_id === 'copied' ? { peer: 'us' } : undefined,
  })),
});
const desk = () => peerSite({ [PATH]: index('b', 'a', 'copied'), [at('a')]: document('a'), [at('b')]: document('b') });

describe('another Frontdesk', () => {
  it('gives its own domains only, from the address at which it was reached', async () => {
    const site = desk();
    const copy = await site.read();
    expect(copy.domains.map(({ url }) => url)).toEqual(['a', 'b'].map((id) => `https://peer.test${at(id)}`));
    expect(site.log).toHaveLength(3);
  });

  it('notices a change under an unchanged index, and a removal', async () => {
    const site = desk();
    const first = stored(await site.read());
    site.pages[at('b')] = document('b', 'new');
    const second = await site.read({}, first);
    expect(site.log).toEqual([`304 ${PATH}`, `304 ${at('a')}`, `200 ${at('b')}`]);
    expect(namesIn(second)).toEqual(['a/s', 'b/new']);
    expect(second.domains[0]).toBe(first.domains[0]);
    site.pages[PATH] = index('b');
    expect(namesIn(await site.read({}, second))).toEqual(['b/new']);
  });

  it.each([500, 404, '<html>', document('a')])("keeps a domain's last copy when it gives %s", async (page) => {
    const site = desk();
    const first = await site.read();
    site.pages[at('b')] = page;
    const second = await site.read({}, first);
    expect(second.domains).toEqual([first.domains[0], { ...first.domains[1], staleSince: NOW.toISOString() }]);
    expect(second.warnings).toEqual([expect.stringContaining('b: its last copy is kept.')]);
    expect(await site.read({}, second, new Date(NOW.getTime() + 1000))).toBe(second);
    expect(await desk().read({}, second)).toEqual(first);
    site.pages[at('a')] = 500;
    await expect(site.read({}, second)).rejects.toMatchObject({ code: 'peer_unreachable' });
  });

  it("keeps a failing domain's last copy under new filters, and applies them", async () => {
    const site = desk();
    site.pages[at('b')] = JSON.stringify({ org_id: 'b', mcp_servers: {}, skills: [{ name: 's' }, { name: 't' }] });
    const [first, page] = [await site.read({ exclude: ['t'] }), site.pages[at('b')]!];
    site.pages[at('b')] = 503;
    expect(namesIn(await site.read({ exclude: ['b/s'] }, first))).toEqual(['a/s']);
    const second = await site.read({}, first);
    expect(namesIn(second)).toEqual(['a/s', 'b/s']);
    site.pages[at('b')] = page;
    expect(namesIn(await site.read({}, second))).toEqual(['a/s', 'b/s', 'b/t']);
  });

  it('tries again a domain that failed or was filtered empty, under an unchanged index', async () => {
    const [site, source] = [desk(), { include: ['new'] }];
    site.pages[at('b')] = 503;
    const first = await site.read(source);
    expect(first.domains).toEqual([]);
    Object.assign(site.pages, { [at('a')]: document('a', 'new'), [at('b')]: document('b', 'new') });
    const second = await site.read(source, first);
    expect([namesIn(second), second.warnings]).toEqual([['a/new', 'b/new'], []]);
  });
});

it('warns when it has to respell an org id', async () => {
  const { warnings } = await peerSite({ [PATH]: document('PAY') }).read();
  expect(warnings).toEqual([expect.stringMatching(/"PAY" is not a valid org id.*pay-/)]);
});

describe('with a pinned key', () => {
  const [key, otherKey] = [readSigningKey(generatePrivateKey()), readSigningKey(generatePrivateKey())];
  const verify = { keys: { keys: [key.publicKey] } };
  const iat = NOW.getTime() / 1000;
  const sign = (body: string, claims = {}) =>
    signDocument(body, { iat, org_id: JSON.parse(body).org_id, hosts: ['peer.test'], ...claims }, key);
  const signed = async (body: string, claims = {}) => ({ [PATH]: body, [`${PATH}.jws`]: await sign(body, claims) });
  const refusal = (result: Promise<unknown>) =>
    result.then(
      () => 'accepted',
      ({ code }) => code,
    );

  it('checks age and key again after a 304', async () => {
    const site = peerSite(await signed(document('a')));
    const first = stored(await site.read({ verify }));
    expect(await site.read({ verify }, first)).toBe(first);
    expect(site.log[0]).toBe(`304 ${PATH}`);
    const later = new Date(NOW.getTime() + 2 * 86_400_000);
    expect(await refusal(site.read({ verify }, first, later))).toBe('too_old');
    expect(await refusal(site.read({ verify: { keys: { keys: [otherKey.publicKey] } } }, first))).toBe('unknown_key');
    Object.assign(site.pages, await signed(document('a'), { iat: later.getTime() / 1000 }));
    expect(await site.read({ verify }, first, later)).toBe(first);
  });

  it("refuses a changed, an unsigned and another host's document", async () => {
    const pages = await signed(document('a'));
    expect(await refusal(peerSite({ ...pages, [PATH]: document('a', 'x') }).read({ verify }))).toBe(
      'signature_invalid',
    );
    expect(await refusal(peerSite({ [PATH]: document('a') }).read({ verify }))).toBe('signature_missing');
    const onCdn = (host?: string) => peerSite(pages).read({ url: 'https://cdn.test', verify: { ...verify, host } });
    expect([await refusal(onCdn()), await refusal(onCdn('peer.test'))]).toEqual(['wrong_host', 'accepted']);
  });

  it('holds a copy to the domain that the settings name', async () => {
    const site = peerSite(await signed(document('a'), { hosts: [], registry: 'desk.test' }));
    const as = (orgId?: string) => refusal(site.read({ orgId, verify: { ...verify, host: 'desk.test' } }));
    expect([await as(), await as('b'), await as('a')]).toEqual(['wrong_host', 'wrong_host', 'accepted']);
  });

  it('asks once more when a publish falls between the document and its signature', async () => {
    const bodies = [document('a'), document('a', 'new')];
    const site = peerSite({ ...(await signed(bodies[1]!)), [PATH]: () => bodies.shift()! });
    expect(namesIn(await site.read({ verify }))).toEqual(['a/new']);
  });

  it.each([
    [{ iat: iat - 1 }, 3, 'too_old'],
    [{ iat }, 1, 'too_old'],
    [{ iat }, 3, 'accepted'],
    [{ iat: iat + 1 }, 1, 'accepted'],
  ])('does not go back: %j at revision %i is %s, even under new filters', async (claims, revision, outcome) => {
    const site = peerSite(await signed(document('a', 's', 2)));
    const first = await site.read({ verify });
    Object.assign(site.pages, await signed(document('a', 'other', revision), claims));
    expect(await refusal(site.read({ verify }, first))).toBe(outcome);
    expect(await refusal(site.read({ verify, exclude: ['x'] }, first))).toBe(outcome);
  });

  it("takes a Frontdesk's signatures from the header, each for its own domain only", async () => {
    const site = desk();
    const header = { 'x-jws-signature': await sign(document('a'), { hosts: [], registry: 'peer.test' }) };
    Object.assign(site.headersAt, { [at('a')]: header, [at('b')]: header });
    site.pages[at('b')] = document('a');
    const copy = await site.read({ verify });
    expect([namesIn(copy), site.log.length]).toEqual([['a/s'], 3]);
    expect(copy.warnings).toEqual([expect.stringContaining('signed for the domain a, not for b')]);
    expect(await site.read({ verify }, copy)).toBe(copy);
    expect(await refusal(site.read({ verify, url: at('a') }))).toBe('accepted');
    expect(await refusal(site.read({ verify, url: at('b') }))).toBe('wrong_host');
  });

  it('refuses formats that are never signed', async () => {
    const site = peerSite({ '/.well-known/ard.json': { entries: [] } });
    await expect(site.read({ verify, type: 'act' })).rejects.toThrow('type "act" cannot be verified');
    await expect(site.read({ verify })).rejects.toThrow('type "ard" cannot be verified');
  });
});
