import { gunzipSync } from 'node:zlib';
import { expect, it } from 'vitest';
import { sharedDesk } from '../../support/desk.js';

const desk = await sharedDesk();

const scriptIn = (html: string) => /<script type="module" src="([^"]+)"/.exec(html)![1];

it.each(['/', '/?q=a/b', '/teams/a', '/teams/a/history/3', '/teams/a/', '/admin/tokens'])(
  'serves %s under a strict policy, with links that hold behind a prefix',
  async (path) => {
    const { text, headers } = await desk.call('GET', path);
    expect(new URL(scriptIn(text), `https://proxy.test/prefix${path}`).pathname).toMatch(
      /^\/prefix\/assets\/main-\w+\.js$/,
    );
    expect(headers['content-security-policy']).toMatch(/^default-src 'none'; script-src 'self';.*trusted-types 'none'/);
    expect(headers['content-security-policy']).not.toMatch(/unsafe|\*/);
  },
);

it('serves a script compressed, to be kept for good', async () => {
  const path = scriptIn((await desk.call('GET', '/')).text).slice(1);
  const plain = await desk.call('GET', path);
  const { headers, bytes } = await desk.call('GET', path, { headers: { 'accept-encoding': 'gzip' } });
  expect(headers).toMatchObject({ 'content-encoding': 'gzip', 'cache-control': expect.stringContaining('immutable') });
  expect(gunzipSync(bytes).toString()).toBe(plain.text);
});

it('gives a browser the page for a wrong address, unless that lies in the API', async () => {
  const headers = { accept: 'text/html,application/xhtml+xml,*/*;q=0.8' };
  const page = await desk.call('GET', '/no/such/page', { headers });
  expect(page).toMatchObject({ status: 404, headers: { 'content-security-policy': expect.any(String) } });
  expect(scriptIn(page.text)).toMatch(/^\.\.\/\.\.\/assets\//);
  expect((await desk.call('GET', '/v1/nothing', { headers })).json).toMatchObject({ code: 'not_found' });
});

it.each(['/assets/main-OLD.js', '/assets/..%2F..%2Fapps%2Fcli%2Fsrc%2Fmain.js', '/v1/nothing', '/nothing'])(
  'answers %s with a problem document',
  async (path) => {
    expect((await desk.call('GET', path)).json).toMatchObject({ status: 404, code: 'not_found' });
  },
);
