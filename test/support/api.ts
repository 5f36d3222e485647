import { send, type SendOptions } from './http.js';

export const DOCUMENT = '/.well-known/agent-capabilities.json';
export const ADMIN_TOKEN = 'admin-token-for-the-tests';

/** A registry on a free port that probes, limits and embeds nothing, unless `env` says so. */
export function quietSettings(env: Record<string, string>): Record<string, string> {
  return {
    PORT: '0',
    FRONTDESK_ADMIN_TOKEN: ADMIN_TOKEN,
    FRONTDESK_PROBE_SECONDS: '0',
    FRONTDESK_RATE_LIMIT: '0',
    FRONTDESK_EMBEDDINGS: 'off',
    FRONTDESK_SNAPSHOT_MAX_AGE_SECONDS: env.FRONTDESK_DATA_DIR ? '' : '0',
    ...env,
  };
}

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
