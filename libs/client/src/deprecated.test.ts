import { expect, it, vi } from 'vitest';
import * as deprecated from './deprecated.js';
import { collect, FrontdeskClient } from './index.js';

const url = 'https://registry.test';

/** Each alias, its arguments, and what release b906d72 sent for them: method, path, If-Match and body. */
const RELEASED: [string, unknown[], string][] = [
  ['listDomains', [{ a: 1 }], 'GET /v1/domains?a=1'],
  ['allDomains', [], 'GET /v1/domains?limit=1000'],
  ['getDomain', ['pay'], 'GET /v1/domains/pay'],
  ['createDomain', ['pay', { a: 1 }], 'PUT /v1/domains/pay {"a":1}'],
  ['configureDomain', ['pay', { a: 1 }], 'PATCH /v1/domains/pay {"a":1}'],
  ['retireDomain', ['pay', { a: 1 }], 'DELETE /v1/domains/pay?a=1'],
  ['listDocuments', ['pay'], 'GET /v1/domains/pay/documents'],
  ['search', [{ a: 1 }], 'GET /v1/search?a=1'],
  ['getCapability', ['a/b'], 'GET /v1/capabilities?id=a%2Fb'],
  ['listContents', [{ a: 1 }], 'GET /v1/contents?a=1'],
  ['readContent', [{ a: 1 }], 'GET /v1/content?a=1'],
  ['download', ['pay', '/files/a b', 9], 'GET /domains/pay/files/a%20b'],
  ['missingFiles', ['pay', ['d']], 'POST /v1/domains/pay/missing-files {"digests":["d"]}'],
  ['grantHost', ['pay', 'h.test'], 'PUT /v1/domains/pay/hosts/h.test'],
  ['revokeHost', ['pay', 'h.test'], 'DELETE /v1/domains/pay/hosts/h.test'],
  ['listPublishers', ['pay'], 'GET /v1/domains/pay/publishers'],
  ['trustPublisher', ['pay', { a: 1 }], 'POST /v1/domains/pay/publishers {"a":1}'],
  ['removePublisher', ['pay', 'a/b'], 'DELETE /v1/domains/pay/publishers/a%2Fb'],
  ['listRevisions', ['pay', { limit: 2 }], 'GET /v1/domains/pay/revisions?limit=2'],
  ['allRevisions', ['pay'], 'GET /v1/domains/pay/revisions?limit=1000'],
  ['getRevision', ['pay', 3], 'GET /v1/domains/pay/revisions/3'],
  ['publish', ['pay', { body: 'y' }, { ifMatch: 0, force: true }], 'PUT /v1/domains/pay/manifest?force=true "0" y'],
  ['rollback', ['pay', { ifMatch: 4, revision: 3 }], 'POST /v1/domains/pay/rollback "4" {"revision":3}'],
  ['diffRevisions', ['pay', { a: 1 }], 'GET /v1/domains/pay/diff?a=1'],
  ['diffUpload', ['pay', { body: 'y' }, { a: 1 }], 'POST /v1/domains/pay/diff?a=1 y'],
  ['listStatuses', [{ limit: 2 }], 'GET /v1/status?limit=2'],
  ['allStatuses', [], 'GET /v1/status?limit=1000'],
  ['getStatus', ['pay'], 'GET /v1/domains/pay/status'],
  ['refresh', ['pay', { a: 1 }], 'POST /v1/domains/pay/refresh?a=1'],
  ['getOverview', [{ a: 1 }], 'GET /v1/overview?a=1'],
  ['acceptChanges', ['pay', 's', { a: 1 }], 'POST /v1/domains/pay/servers/s/accept {"a":1}'],
  ['getUptime', ['pay', 's'], 'GET /v1/domains/pay/servers/s/uptime'],
  ['listChanges', [{ a: 1 }], 'GET /v1/changes?a=1'],
  ['watchChanges', [{ since: '7', orgId: 'pay' }], 'GET /v1/changes?since=7&org_id=pay'],
  ['listTokens', [{ limit: 2 }], 'GET /v1/tokens?limit=2'],
  ['allTokens', [], 'GET /v1/tokens?limit=1000'],
  ['createToken', [{ a: 1 }], 'POST /v1/tokens {"a":1}'],
  ['revokeToken', ['a/b'], 'DELETE /v1/tokens/a%2Fb'],
  ['listWebhooks', [{ limit: 2 }], 'GET /v1/webhooks?limit=2'],
  ['allWebhooks', [], 'GET /v1/webhooks?limit=1000'],
  ['createWebhook', [{ a: 1 }], 'POST /v1/webhooks {"a":1}'],
  ['deleteWebhook', ['a/b'], 'DELETE /v1/webhooks/a%2Fb'],
  ['rotateWebhookSecret', ['a/b'], 'POST /v1/webhooks/a%2Fb/rotate'],
  ['enableWebhook', ['a/b'], 'POST /v1/webhooks/a%2Fb/enable'],
  ['listDeliveries', ['a/b', { limit: 2 }], 'GET /v1/webhooks/a%2Fb/deliveries?limit=2'],
  ['allDeliveries', ['a/b'], 'GET /v1/webhooks/a%2Fb/deliveries?limit=1000'],
  ['resendEvent', ['a/b', 'e'], 'POST /v1/webhooks/a%2Fb/deliveries {"event_id":"e"}'],
  ['listLogins', [], 'GET /v1/login'],
  ['whoami', [], 'GET /v1/whoami'],
  ['listAuditEvents', [{ orgId: 'pay', limit: 2 }], 'GET /v1/domains/pay/audit?limit=2'],
  ['allAuditEvents', [{ orgId: 'pay' }], 'GET /v1/domains/pay/audit?limit=1000'],
  ['getManifestSchema', [], 'GET /schemas/library.json'],
  ['dependencies.dependenciesOf', ['pay'], 'GET /v1/domains/pay/dependencies'],
  ['dependencies.dependentsOf', ['pay', { limit: 2 }], 'GET /v1/domains/pay/dependents?limit=2'],
  ['dependencies.graph', [], 'GET /v1/dependencies'],
  ['drafts.set', ['pay', 'n', { a: 1 }], 'PATCH /v1/domains/pay/drafts/n/entries {"a":1}'],
  ['drafts.removeEntry', ['pay', 'n', { a: 1 }], 'DELETE /v1/domains/pay/drafts/n/entries?a=1'],
  ['drafts.discard', ['pay', 'n', { a: 1 }], 'DELETE /v1/domains/pay/drafts/n?a=1'],
  ['drafts.edits', ['pay', 'n', { a: 1 }], 'GET /v1/domains/pay/drafts/n/patch?a=1'],
  ['drafts.patch', ['pay', 'n', { a: 1 }], 'POST /v1/domains/pay/drafts/n/patch {"a":1}'],
  ['drafts.listApprovals', ['pay'], 'GET /v1/domains/pay/approvals'],
  ['drafts.getApproval', ['pay', 'a/b'], 'GET /v1/domains/pay/approvals/a%2Fb'],
  ['drafts.approve', ['pay', 'a/b', { a: 1 }], 'POST /v1/domains/pay/approvals/a%2Fb/approve {"a":1}'],
  ['drafts.reject', ['pay', 'a/b', { a: 1 }], 'POST /v1/domains/pay/approvals/a%2Fb/reject {"a":1}'],
  ['keys.retire', ['a/b'], 'DELETE /v1/keys/a%2Fb'],
  ['peers.add', [{ a: 1 }], 'POST /v1/peers {"a":1}'],
  ['proposals.propose', ['pay', { a: 1 }], 'POST /v1/domains/pay/proposals {"a":1}'],
  ['proposals.move', ['pay', 'a/b', { a: 1 }], 'PUT /v1/domains/pay/proposals/a%2Fb/status {"a":1}'],
  ['proposals.listConversations', ['pay', { a: 1 }], 'GET /v1/domains/pay/conversations?a=1'],
  ['proposals.allConversations', ['pay'], 'GET /v1/domains/pay/conversations?limit=1000'],
  ['proposals.getConversation', ['pay', 'a/b', { limit: 2 }], 'GET /v1/domains/pay/conversations/a%2Fb?limit=2'],
  ['proposals.sendMessage', ['pay', { a: 1 }], 'POST /v1/domains/pay/messages {"a":1}'],
  ['proposals.share', ['pay', 'a/b', true], 'PUT /v1/domains/pay/conversations/a%2Fb/consent {"share":true}'],
];

it.each(RELEASED)('%s sends what it was released with', async (name, args, expected) => {
  const sent: string[] = [];
  async function fetch(address, { method, headers, body }) {
    sent.push([method, address.slice(url.length), headers['if-match'], body].filter(Boolean).join(' '));
    return Response.json({ code: 'refused', detail: 'No.' }, { status: 403 });
  }
  const client = new FrontdeskClient({ url, fetch });
  const [method, resource] = name.split('.').toReversed();
  const result = (resource ? client[resource] : client)[method](...args);
  await expect(result.next?.() ?? result).rejects.toMatchObject({ code: 'refused' });
  expect(sent).toEqual([expected]);
});

it('has a row above for every alias', () => {
  const aliases = Object.values(deprecated)
    .flatMap(({ prototype }) => Object.getOwnPropertyNames(prototype))
    .filter((name) => name !== 'constructor');
  expect(RELEASED.map(([name]) => name.split('.').at(-1)).toSorted()).toEqual(aliases.toSorted());
});

it('pages through a list method that was replaced', async () => {
  const client = new FrontdeskClient({ url, fetch: vi.fn<typeof fetch>() });
  vi.spyOn(client, 'listDomains').mockResolvedValue({ domains: ['a'] });
  vi.spyOn(client.proposals, 'listConversations').mockResolvedValue({ conversations: ['b'] });
  expect(await collect(client.allDomains())).toEqual(['a']);
  expect(await collect(client.proposals.allConversations('pay'))).toEqual(['b']);
});

it("sends through a subclass's call and remove", async () => {
  const paths: string[] = [];
  class Offline extends FrontdeskClient {
    override async call(_method, path) {
      return { path };
    }
    override async remove(path) {
      paths.push(path);
    }
  }
  const client = new Offline({ url, fetch: vi.fn<typeof fetch>() });
  expect(await client.getDomain('pay')).toEqual({ path: '/v1/domains/pay' });
  await client.revokeToken('a');
  expect(paths).toEqual(['/v1/tokens/a']);
});
