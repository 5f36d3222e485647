import { once } from 'node:events';
import { mkdtempSync, renameSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from 'node:tls';
import { expect, it, onTestFinished } from 'vitest';
import { createAuthority, type Issued } from '../../support/certificates.js';
import { configured } from '../../support/config.js';
import { startDesk } from '../../support/desk.js';
import { eventually } from '../../support/processes.js';

const [before, after] = await Promise.all([createAuthority(), createAuthority()]);
const oldServer = await before.issue({ names: ['127.0.0.1'] });
const newServer = await after.issue({ names: ['127.0.0.1'] });
const oldClient = await before.issue({ names: ['old.corp'] });
const newClient = await after.issue({ names: ['new.corp'] });

/** A registry whose files are laid out, and replaced, as Kubernetes does with a Secret. */
async function startMounted() {
  const folder = mkdtempSync(join(tmpdir(), 'frontdesk-secret-'));
  const mount = ({ cert, key }: Issued, ca: string) => {
    const version = mkdtempSync(join(folder, '..version-'));
    for (const [name, text] of Object.entries({ cert, key, ca })) writeFileSync(join(version, name), text);
    symlinkSync(version, join(folder, '..next'));
    renameSync(join(folder, '..next'), join(folder, '..data'));
  };
  mount(oldServer, before.cert);
  for (const name of ['cert', 'key', 'ca']) symlinkSync(join('..data', name), join(folder, name));

  const tls = { cert_file: join(folder, 'cert'), key_file: join(folder, 'key'), client_ca_file: join(folder, 'ca') };
  const desk = await startDesk(configured({ tls }));
  onTestFinished(() => desk.stop().finally(() => rmSync(folder, { recursive: true })));
  return {
    desk,
    tls,
    mount,
    logged: (text: string) => eventually(() => expect(desk.logs.join('')).toContain(text)),
    whoami: (ca: string, client: Issued) => desk.call('GET', '/v1/whoami', { tls: { ca, ...client } }),
  };
}

it('takes up a new certificate and an added CA after a symlink swap', async () => {
  const { mount, logged, whoami } = await startMounted();
  expect((await whoami(before.cert, newClient)).status).toBe(401);
  mount(newServer, before.cert + after.cert);
  await logged('Reloaded the certificates');
  expect((await whoami(after.cert, newClient)).json.id).toBe('cert:new.corp');
  expect((await whoami(after.cert, oldClient)).json.id).toBe('cert:old.corp');
});

it('keeps the old pair while the new one is half written or mismatched', async () => {
  const { tls, logged, whoami } = await startMounted();
  writeFileSync(tls.cert_file, newServer.cert.slice(0, 300));
  await logged('tls.cert_file must hold');
  expect((await whoami(before.cert, oldClient)).status).toBe(200);

  writeFileSync(tls.cert_file, newServer.cert);
  await logged('tls.key_file is not the key');
  expect((await whoami(before.cert, newClient)).status).toBe(401);

  writeFileSync(tls.key_file, newServer.key);
  await logged('Reloaded the certificates');
  expect((await whoami(after.cert, oldClient)).status).toBe(200);
});

it('ends the open connections and the sessions of a CA that is removed', async () => {
  const { desk, mount } = await startMounted();
  const open = (session?: Buffer) =>
    connect({ host: '127.0.0.1', port: Number(new URL(desk.url).port), ca: before.cert, ...oldClient, session });
  const HEAD = 'GET /v1/whoami HTTP/1.1\r\nHost: frontdesk\r\n';
  const ask = async (session: Buffer) => {
    const socket = open(session);
    socket.write(`${HEAD}\r\n`);
    const [reply] = await once(socket, 'data');
    const resumed = socket.isSessionReused();
    socket.destroy();
    return { resumed, status: String(reply).split(' ')[1] };
  };

  // In the middle of a request, so that it is never idle.
  const busy = open().on('error', () => {});
  busy.resume().write(HEAD);
  const [session] = await once(busy, 'session');
  expect(await ask(session)).toEqual({ resumed: true, status: '200' });

  mount(oldServer, after.cert);
  await eventually(() => expect(busy.destroyed).toBe(true));
  expect(await ask(session)).toEqual({ resumed: false, status: '401' });
});
