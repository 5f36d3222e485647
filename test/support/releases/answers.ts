import { DOCUMENT } from '../api.js';
import type { Service } from './programs.js';

const DOMAINS = ['payments', 'shop', 'old', 'cluster', 'partner'];
const PATHS = [
  ...['whoami', 'domains', 'status', 'overview', 'changes', 'dependencies'].map((path) => `/v1/${path}`),
  ...['tokens', 'webhooks', 'peers', 'keys', 'proposals?org_id=shop', 'conversations'].map((path) => `/v1/${path}`),
  ...['', '/revisions', '/status', '/dependents', '/dependencies', '/publishers', '/audit']
    .concat('/proposals', '/conversations', '/drafts', '/approvals')
    .flatMap((path) => DOMAINS.map((orgId) => `/v1/domains/${orgId}${path}`)),
  ...DOMAINS.map((orgId) => `/domains/${orgId}${DOCUMENT}`),
  '/v1/domains/payments/diff?from=1&to=2',
  '/v1/domains/payments/servers/charges/uptime',
  '/v1/capabilities?id=tool:payments/charges/find_charge',
  '/v1/contents?id=doc:payments/handbook',
  '/v1/contents?id=api:payments/ledger',
  '/v1/content?id=prompt:payments/month-end',
  '/v0.1/servers',
  '/domains/payments/files/skill/refund-order/SKILL.md',
  '/domains/payments/files/skill/refund-order/policy.txt',
];
/** Where the items of each list have more to show. */
const ITEM_PATHS: Record<string, (item: any) => string> = {
  revisions: ({ revision }) => revision,
  proposals: ({ id }) => id,
  conversations: ({ id }) => id,
  drafts: ({ name }) => name,
  approvals: ({ id }) => id,
  webhooks: ({ id }) => `${id}/deliveries`,
};
/** These are worked out from the clock at each request. */
const AGES = new Set(['age_seconds']);

/** By caller and path, such as `reader /v1/domains`. */
export type Answers = Record<string, { status: number; body: unknown }>;

/** What each caller is told about the data that `fill` leaves, refusals included. */
export async function answersOf(service: Service, tokens: Record<string, string>): Promise<Answers> {
  const answers: Answers = {};

  async function ask(caller: string, token: string | undefined, path: string) {
    const { status, headers, text } = await service.call('GET', path, { token });
    const isJson = headers['content-type']?.includes('json');
    const body = isJson ? JSON.parse(text, (key, value) => (AGES.has(key) ? undefined : value)) : text;
    answers[`${caller} ${path}`] = { status, body: status === 200 ? body : body.code };
    const list = path.split('/').at(-1)!;
    for (const item of (ITEM_PATHS[list] && body[list]) ?? [])
      await ask(caller, token, `${path}/${ITEM_PATHS[list](item)}`);
  }

  for (const [caller, token] of Object.entries({ admin: service.adminToken, anonymous: undefined, ...tokens }))
    for (const path of caller === 'revoked' ? ['/v1/whoami'] : PATHS) await ask(caller, token, path);
  return answers;
}
