import { describe, expect, it } from 'vitest';
import { recordingServer, workspace } from '../../../../test/support/cli.js';
import { freePort } from '../../../../test/support/free-port.js';

describe('usage', () => {
  it.each([
    'pubish',
    'domain',
    'history',
    'validate --bogus',
    'validate a b',
    'validate --visibility secret',
    'validate --org-id a/b',
    'validate --host https://a.example',
    'compile --as nobody',
    'rollback pay 0',
    'publish --if-match 1.5',
    'publish --committed-at 2026-01-01T10:00',
    'diff --from 1',
    'diff library.yaml --org-id pay --from 1',
    'token create',
    'token create a --name b',
    'token create a --expires 90',
    'token revoke ..',
    'domain list --url registry.example',
    'discover ftp://a.example',
  ])('exits with 2 and sends nothing for: %s', async (line) => {
    const server = await recordingServer(() => ({}));
    const { cli } = workspace({}, { FRONTDESK_URL: server.url });
    expect(await cli(line)).toMatchObject({ code: 2, stdout: '', stderr: expect.stringContaining('error: ') });
    for (const withJson of [`--json ${line}`, `${line} --json`]) {
      expect((await cli(withJson)).json()).toMatchObject({ ok: false, code: 'usage' });
    }
    expect(server.requests).toEqual([]);
  });
});

describe('a registry that fails', () => {
  it('exits with 3 when nothing listens', async () => {
    const result = await workspace({}, { PORT: String(await freePort()) }).cli('domain list --json');
    expect([result.code, result.json().code]).toEqual([3, 'unreachable']);
  });

  it.each([
    [200, 1],
    [404, 1],
    [500, 1],
    [502, 3],
    [503, 3],
    [504, 3],
  ])('turns an HTML page with status %i into exit %i and one line', async (status, code) => {
    const server = await recordingServer((response) =>
      response.writeHead(status, { 'content-type': 'text/html' }).end('<h1>'),
    );
    const result = await workspace().cli(`domain list --url ${server.url}`);
    expect(result).toMatchObject({ code, stderr: expect.stringMatching(/^error: .*text\/html.*\n$/) });
  });

  it("neutralises control characters in a server's text, and keeps JSON exact", async () => {
    const detail = 'a\u001B[2J\n::error::forged\r\u009B\u202E';
    const server = await recordingServer((response) =>
      response.writeHead(409).end(JSON.stringify({ code: 'x', detail })),
    );
    const result = await workspace().cli(`domain list --json --url ${server.url}`);
    expect(result.stderr).toBe(`${String.raw`error: a\u001b[2J\u000a::error::forged\u000d\u009b\u202e`}\n`);
    expect(result.stdout).toMatch(/^[ -~\n]+$/);
    expect(result.json().detail).toBe(detail);
  });
});
