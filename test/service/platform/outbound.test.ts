import { describe, expect, it } from 'vitest';
import { diallerOptionsOf } from '../../../apps/registry/src/platform/outbound/dialler-options.js';
import { readSettings } from '../../../apps/registry/src/platform/settings/settings.js';
import { createAuthority, pemFile } from '../../support/certificates.js';
import { configured } from '../../support/config.js';
import { ADMIN_TOKEN, deskForTest } from '../../support/desk.js';
import { eventually } from '../../support/processes.js';
import { listing, speaking, startScripted } from '../../support/scripted-server.js';

/** Publishes these servers, and returns a reader of their document. */
async function publishing(env: Record<string, string>, endpoints: Record<string, string>) {
  const desk = await deskForTest({ FRONTDESK_PROBE_SECONDS: '1', ...env });
  const mcp_servers = Object.entries(endpoints).map(([name, endpoint]) => ({ name, endpoint }));
  expect((await desk.publish('team', { visibility: 'public', mcp_servers })).status).toBe(201);
  return async (token?: string) => (await desk.document('team', { token })).json.mcp_servers;
}

describe('a running registry', () => {
  it('names the rule that blocks a server', async () => {
    const server = await startScripted(speaking('modern'));
    const servers = await publishing({ FRONTDESK_EGRESS_ALLOW: '127.0.0.2, *.corp.test' }, { s: server.url });
    const blocked = { status: 'blocked', status_reason: 'not_allowed' };
    await eventually(async () => expect((await servers()).s).toMatchObject(blocked));
    expect(server.sockets).toEqual([]);
  });

  it('hides a guarded tool from anonymous callers', async () => {
    const issuer = await startScripted((_, response) => response.end('{"access_token":"t"}'));
    const server = await startScripted((seen, response) =>
      speaking('modern', seen.headers.authorization ? listing('apply', 'plan') : listing('plan'))(seen, response),
    );
    const oauth = { token_url: issuer.url, client_id: 'desk', client_secret_file: pemFile('secret') };
    const env = configured({ outbound: { credentials: [{ org_id: 'team', origin: server.origin, oauth }] } });
    const servers = await publishing(env, { s: server.url });
    const both = [{ name: 'apply' }, { name: 'plan' }];
    await eventually(async () => expect((await servers(ADMIN_TOKEN)).s.tools).toMatchObject(both));
    expect((await servers()).s.tools).toMatchObject([{ name: 'plan' }]);
  });

  it('keeps probing one server while others hang', async () => {
    const [hanging, healthy] = [await startScripted(() => {}), await startScripted(speaking('modern'))];
    const stuck = Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`hangs-${n}`, hanging.url]));
    const servers = await publishing({ FRONTDESK_PROBE_TIMEOUT_SECONDS: '300' }, { ...stuck, works: healthy.url });
    await eventually(() => expect([hanging.requests.length, healthy.sockets.length > 2]).toEqual([20, true]));
    expect(await servers()).toMatchObject({ works: { status: 'up' }, 'hangs-0': { status: 'unknown' } });
    hanging.stop();
  });
});

describe('the settings', () => {
  it('allow loopback only while the registry listens only there', () => {
    expect(diallerOptionsOf(readSettings({})).allowLoopback).toBe(true);
    expect(diallerOptionsOf(readSettings({ FRONTDESK_BIND: '0.0.0.0' })).allowLoopback).toBe(false);
  });

  it.each(['10.0.0.0/40', 'https://a.test', ','])('refuse the allow-list %s', (list) => {
    expect(() => readSettings({ FRONTDESK_EGRESS_ALLOW: list })).toThrow('FRONTDESK_EGRESS_ALLOW');
  });

  it('refuse bad files and loose bindings', async () => {
    const authority = await createAuthority();
    const [one, other] = [await authority.issue({ names: [] }), await authority.issue({ names: [] })];
    const certificate = { cert_file: one.certFile, key_file: one.keyFile };
    const good = { org_id: 'team', origin: 'https://a.test', certificate };
    const oauth = { token_url: 'https://login.test/token', client_id: 'desk' };
    const reading = (outbound: object) => () => readSettings(configured({ outbound }));
    const changed = (more: object) => reading({ credentials: [{ ...good, ...more }] });

    expect(changed({})).not.toThrow();
    expect(reading({ ca_file: pemFile('none') })).toThrow('outbound.ca_file');
    expect(reading({ credentials: [good, { ...good, origin: 'https://A.test:443/' }] })).toThrow('repeats');
    expect(changed({ certificate: { ...certificate, key_file: other.keyFile } })).toThrow('PEM key');
    expect(changed({ origin: 'https://a.test/mcp' })).toThrow('0.origin');
    expect(changed({ origin: 'http://a.test' })).toThrow('https or grpcs');
    expect(changed({ certificate: undefined, oauth })).toThrow('needs client_secret');
    expect(changed({ oauth: { ...oauth, client_secret_file: 'missing' } })).toThrow('ENOENT');
    expect(changed({ oauth: { ...oauth, token_url: 'http://login.test' } })).toThrow('token_url');
  });
});
