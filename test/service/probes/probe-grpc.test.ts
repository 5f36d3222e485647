import { promisify } from 'node:util';
import { Server, ServerCredentials, status } from '@grpc/grpc-js';
import { expect, it, onTestFinished } from 'vitest';
import { createAuthority } from '../../support/certificates.js';
import { proberWith, startScripted } from '../../support/scripted-server.js';

const probe = proberWith();
const raw = (bytes: Buffer) => bytes;
const SERVING = Buffer.of(8, 1);

/** A real gRPC server. Its health check gives a message, fails with a code, hangs, or is not there. */
async function startGrpc(health?: Buffer | status | 'hang', credentials = ServerCredentials.createInsecure()) {
  const server = new Server();
  const check = (_: unknown, done: (error: object | null, reply?: Buffer) => void) => {
    if (typeof health === 'number') done({ code: health });
    else if (health !== 'hang') done(null, health);
  };
  if (health) server.register('/grpc.health.v1.Health/Check', check, raw, raw, 'unary');
  onTestFinished(() => server.forceShutdown());
  return `127.0.0.1:${await promisify(server.bindAsync.bind(server))('127.0.0.1:0', credentials)}`;
}

it.each([
  ['serving', SERVING, 'up', undefined],
  ['unimplemented', undefined, 'up', undefined],
  ['unauthenticated', status.UNAUTHENTICATED, 'up', 'credentials_needed'],
  ['not serving', Buffer.of(8, 2), 'down', 'not_serving'],
  ['unavailable', status.UNAVAILABLE, 'down', 'server_error'],
  ['hanging', 'hang', 'down', 'timeout'],
] as const)('judges a health check that is %s', async (_, health, ...expected) => {
  const result = await probe(`grpc://${await startGrpc(health)}`, { deadlineMs: health === 'hang' ? 500 : 30_000 });
  expect([result.status, result.reason, result.offer]).toEqual([...expected, undefined]);
});

it('is down where no gRPC server listens', async () => {
  const server = await startScripted(() => {});
  const url = `grpc://127.0.0.1:${server.port}`;
  expect((await probe(url)).status).toBe('down');
  server.stop();
  expect((await probe(url)).reason).toBe('connection_refused');
});

it('uses the private CA and a bound certificate', async () => {
  const authority = await createAuthority();
  const { cert, key, certFile, keyFile } = await authority.issue({ names: ['127.0.0.1'] });
  const pair = { cert_chain: Buffer.from(cert), private_key: Buffer.from(key) };
  const tls = ServerCredentials.createSsl(Buffer.from(authority.cert), [pair], true);
  const origin = `grpcs://${await startGrpc(SERVING, tls)}`;
  const credentials = [{ org_id: 'team', origin, certificate: { cert_file: certFile, key_file: keyFile } }];
  const bound = proberWith({ caFile: authority.certFile, credentials });
  expect((await probe(origin)).reason).toBe('bad_certificate');
  expect(await bound(origin, { orgId: 'other' })).toMatchObject({ status: 'up', reason: 'credentials_needed' });
  expect(await bound(origin)).toEqual({ status: 'up', open: false, latencyMs: expect.any(Number) });
});
