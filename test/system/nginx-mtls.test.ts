import { afterAll, beforeAll, expect, it } from 'vitest';
import { createAuthority, type Issued } from '../support/certificates.js';
import { configured } from '../support/config.js';
import { type Desk, DOCUMENT, startDesk } from '../support/desk.js';
import { send, type SendOptions } from '../support/http.js';
import { type Issuer, startIssuer } from '../support/issuer.js';
import { NETWORKING } from '../support/manifests.js';
import { startNginx } from '../support/nginx.js';

const APPSEC = 'spiffe://corp/ns/appsec/sa/scanner';
const authority = await createAuthority();
const server = await authority.issue({ names: ['127.0.0.1'] });
const proxy = await authority.issue({ names: ['nginx.corp'] });
const appsec = await authority.issue({ names: [APPSEC] });
const stranger = await authority.issue({ names: ['stranger.corp'] });
const forged = { 'x-client-cert': encodeURIComponent(appsec.cert), 'x-client-verify': 'SUCCESS' };

let desk: Desk;
let issuer: Issuer;
let nginx: Awaited<ReturnType<typeof startNginx>>;

beforeAll(async () => {
  issuer = await startIssuer();
  const config = {
    issuers: [{ issuer: issuer.url, audiences: ['frontdesk'] }],
    tls: { cert_file: server.certFile, key_file: server.keyFile, client_ca_file: authority.certFile },
    proxies: {
      addresses: ['127.0.0.2'],
      certificate: { format: 'nginx', header: 'X-Client-Cert', verify_header: 'X-Client-Verify' },
    },
    grants: [
      { san: 'spiffe://corp/ns/appsec/*', groups: ['appsec'] },
      // Would show every entry to anonymous callers, if the proxy's certificate counted for them.
      { san: 'nginx.corp', scopes: ['admin'] },
    ],
  };
  desk = await startDesk(configured(config), { tls: { ca: authority.cert } });
  await desk.publish('networking-core', NETWORKING);
  // All callers share the upstream connections, and a bad certificate is passed on for the registry to refuse.
  nginx = await startNginx(
    (port) => `
      upstream frontdesk { server ${new URL(desk.url).host}; keepalive 2; }
      server {
        listen 127.0.0.1:${port} ssl;
        ssl_certificate ${server.certFile};
        ssl_certificate_key ${server.keyFile};
        ssl_client_certificate ${authority.certFile};
        ssl_verify_client optional_no_ca;
        location / {
          proxy_pass https://frontdesk;
          proxy_bind 127.0.0.2;
          proxy_http_version 1.1;
          proxy_ssl_certificate ${proxy.certFile};
          proxy_ssl_certificate_key ${proxy.keyFile};
          proxy_set_header Connection "";
          proxy_set_header X-Forwarded-Host $host;
          proxy_set_header X-Forwarded-For $proxy_add_x_forwarded_for;
          proxy_set_header X-Client-Cert $ssl_client_escaped_cert;
          proxy_set_header X-Client-Verify $ssl_client_verify;
        }
      }`,
  );
});
afterAll(async () => {
  await nginx.stop();
  await Promise.all([desk.stop(), issuer.stop()]);
});

function read(client?: Issued, options: SendOptions = {}) {
  const tls = { ca: authority.cert, ...client };
  return send(`https://127.0.0.1:${nginx.port}${DOCUMENT}`, { host: 'api.networking.internal', tls, ...options });
}

const serversFor = async (...request: Parameters<typeof read>) =>
  Object.keys((await read(...request)).json.mcp_servers).toSorted();

it('gives each caller its own document', async () => {
  for (const client of [appsec, undefined, stranger, appsec, undefined, stranger])
    expect(await serversFor(client)).toEqual(client === appsec ? ['logs', 'terraform'] : ['terraform']);
});

it('gives nothing for headers that the caller wrote, through nginx or around it', async () => {
  expect(await serversFor(undefined, { headers: forged })).toEqual(['terraform']);
  const direct = await desk.document('networking-core', { headers: forged });
  expect(direct.json).toMatchObject({ status: 401, detail: expect.stringContaining('not a listed proxy') });
});

it('refuses a certificate from another CA', async () => {
  const foreign = await (await createAuthority()).issue({ names: [APPSEC] });
  expect((await read(foreign)).json).toMatchObject({ status: 401, code: 'invalid_certificate' });
});

it("binds a token to the caller's certificate, never to the proxy's", async () => {
  const boundTo = ({ thumbprint }: Issued) => issuer.sign({ cnf: { 'x5t#S256': thumbprint } });
  const token = await boundTo(appsec);
  expect((await read(appsec, { token })).status).toBe(200);
  expect((await read(stranger, { token })).status).toBe(401);
  expect((await read(undefined, { token })).status).toBe(401);
  expect((await read(undefined, { token: await boundTo(proxy) })).status).toBe(401);
});
