import { mcpTool } from '../mcp-server.js';
import { CHARGE_TOOLS, twoTeams } from '../two-teams.js';
import type { Build } from './build.js';
import type { Neighbours } from './neighbours.js';
import type { Home, Service } from './programs.js';

/** Probes and peers work, but run only on request. */
export const PROBING = { FRONTDESK_PROBE_SECONDS: '3600' };

/** Does what a registry's users do, through the CLI of `build`, and returns the secrets that they were given. */
export async function fill(service: Service, build: Build, home: Home, neighbours: Neighbours) {
  async function frontdesk(line: string, token = service.adminToken) {
    const { stdout } = await home.run(build, `${line} --json`, { FRONTDESK_URL: service.url, FRONTDESK_TOKEN: token });
    return JSON.parse(stdout);
  }

  home.write(twoTeams(neighbours.charges.url));
  const [publisher, reader, revoked, busyWebhook] = await Promise.all([
    frontdesk('token create ci --scope publish:payments --scope publish:shop --expires 30d'),
    frontdesk('token create auditor --scope catalog:read --group finance'),
    frontdesk('token create leaked --scope admin'),
    frontdesk(`webhook create ${neighbours.url}/busy-receiver --domain payments --type domain.published`),
    frontdesk(`webhook create ${neighbours.url}/receiver --scope catalog:read`),
    frontdesk('domain create payments --host api.payments.test'),
    frontdesk('domain create shop --host api.shop.test'),
  ]);
  const asPublisher = (line: string) => frontdesk(line, publisher.token);

  async function publishRevisions() {
    await asPublisher('publish payments/library.yaml --commit 1111111 --committed-at 2026-01-05T09:00:00Z');
    home.write({ 'payments/skills/refund-order/policy.txt': 'Sixty days.\n' });
    await asPublisher('publish payments/library.yaml --commit 2222222 --committed-at 2026-01-06T09:00:00Z');
    await asPublisher('rollback payments 1');
    await asPublisher('publish shop/library.yaml');
  }

  async function observeDrift() {
    await asPublisher('status payments --refresh');
    neighbours.charges.tools = [...CHARGE_TOOLS, mcpTool('void_charge')];
    await asPublisher('status payments --refresh');
  }

  async function collaborate() {
    const { proposal } = await asPublisher('propose payments "Refund in part" --org-id shop --body "Half of it."');
    await asPublisher(`proposal accept ${proposal.id} --org-id payments --note "Next week."`);
    await asPublisher(`proposal share ${proposal.id} --org-id shop`);
    await asPublisher('message send shop "Is the sale on?" --org-id payments --session sale');
  }

  async function draftAndAskForApproval() {
    await asPublisher('draft set payments skill:refund-order "description=Refund it." --draft wording');
    await frontdesk('domain set shop --require-approval');
    await asPublisher('draft set shop skill:cancel-order tags:=[orders]');
    const { approval } = await asPublisher('draft publish shop');
    await frontdesk(`approval approve shop ${approval.id}`);
    await asPublisher('publish shop/library.yaml');
  }

  async function administer() {
    await frontdesk(`token revoke ${revoked.id}`);
    await frontdesk('domain grant payments pay.example.test');
    await frontdesk('domain trust github payments acme/payments --repository-id 81234567 --ref main');
    await frontdesk(`peer add ${neighbours.url} --name partner --visibility public`);
    await frontdesk('key rotate');
    home.write({ 'old.yaml': 'org_id: old\nskills: [{ name: fax }]\n' });
    await frontdesk('publish old.yaml');
    await frontdesk('domain retire old');
  }

  await publishRevisions();
  await Promise.all([observeDrift(), collaborate(), draftAndAskForApproval(), administer()]);
  return {
    tokens: { publisher: publisher.token, reader: reader.token, revoked: revoked.token },
    webhookSecret: busyWebhook.secret,
  };
}
