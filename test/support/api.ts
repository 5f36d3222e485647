import { send, type SendOptions } from './http.js';

export const DOCUMENT = '/.well-known/agent-capabilities.json';
export const ADMIN_TOKEN = 'admin-token-for-the-tests';

/** Requests against a registry, in this process or another. `defaults` apply to every one. */
export function apiAt(url: string, defaults: SendOptions = {}) {
  const call = (method: string, path: string, options: SendOptions = {}) =>
    send(url + path, { method, ...defaults, ...options });
  const admin = (method: string, path: string, options: SendOptions = {}) =>
    call(method, path, { token: ADMIN_TOKEN, ...options });
  return {
    url,
    adminToken: ADMIN_TOKEN,
    call,
    admin,
    /** As an admin, unless a token is given. An object is sent as JSON, which is a valid manifest. */
    publish(orgId: string, manifest: string | Uint8Array | object, options: SendOptions & { query?: string } = {}) {
      const isRaw = typeof manifest === 'string' || manifest instanceof Uint8Array;
      const body = isRaw ? manifest : JSON.stringify(manifest);
      return admin('PUT', `/v1/domains/${orgId}/manifest?${options.query ?? ''}`, { body, ...options });
    },
    document: (orgId: string, options?: SendOptions) => call('GET', `/domains/${orgId}${DOCUMENT}`, options),
    async token(scopes: string[], more: object = {}): Promise<string> {
      return (await admin('POST', '/v1/tokens', { json: { name: 'test', scopes, ...more } })).json.token;
    },
  };
}
