import { expect, it } from 'vitest';
import { recordingServer, workspace } from '../../support/cli.js';
import { wordsOf } from '../../support/command-line.js';
import { ADMIN_TOKEN, deskForTest } from '../../support/desk.js';
import { expectGoldenRuns, type Run } from '../../support/golden.js';
import { mcpTool } from '../../support/mcp-server.js';
import { eventually } from '../../support/processes.js';
import { speaking, startScripted } from '../../support/scripted-server.js';
import { CHARGE_TOOLS, twoTeams } from '../../support/two-teams.js';

/** One registry, and a terminal that records what each command prints. `test/system/golden-runs` has the others. */
async function startScene() {
  const tools = [...CHARGE_TOOLS];
  const result = { content: [{ type: 'text', text: 'Charge ch_1042: 1999 cents, settled.' }] };
  const charges = await startScripted(
    speaking('modern', { 'tools/list': () => ({ tools }), 'tools/call': () => result }),
  );
  const desk = await deskForTest({ FRONTDESK_PROBE_SECONDS: '3600' });
  const folder = workspace(twoTeams(charges.url), { FRONTDESK_URL: desk.url, FRONTDESK_TOKEN: ADMIN_TOKEN });
  const runs = new Map<string, Run[]>();

  /** Runs a command, and keeps what it prints for the command's golden file. */
  async function run(command: string, rest = '', env: Record<string, string> = {}) {
    const line = `${command} ${rest}`.trim();
    const printed = await folder.cli(wordsOf(line), { env: { HOME: folder.cwd, ...env } });
    runs.set(command, [...(runs.get(command) ?? []), { line, ...printed }]);
    return printed.stdout;
  }

  const get = async (path: string) => (await desk.admin('GET', path)).json;
  return { desk, tools, runs, run, get, write: folder.write };
}

type Scene = Awaited<ReturnType<typeof startScene>>;

async function publishing({ run, get, write }: Scene) {
  write({ 'broken.yaml': 'org_id: broken\nvisibility: everyone\nskills: [{ name: a, requires: [mcp:none] }]\n' });
  await run('init', 'new.yaml --org-id search --host api.search.test');
  await run('validate', 'payments/library.yaml');
  await run('validate', 'broken.yaml');
  await run('validate', 'broken.yaml --json');
  await run('compile', 'payments/library.yaml');
  await run('compile', 'payments/library.yaml --out site');
  await run('dns', 'payments/library.yaml');
  await run('publish', 'payments/library.yaml');
  await run('publish', 'payments/library.yaml --json');
  await run('publish', '--no-such-flag');

  // Now, while there has been one probe, since two might fall into different hours.
  await eventually(async () => expect((await get('/v1/status')).servers[0].status).toBe('up'));
  await run('uptime', 'payments charges');

  write({ 'payments/skills/refund-order/policy.txt': 'Sixty days.\n' });
  await run('diff', 'payments/library.yaml');
  await run('publish', 'payments/library.yaml --if-match 7');
  await run('ci', 'gitlab payments/library.yaml --mode publish');
  await run('rollback', 'payments 1');
  await run('history', 'payments');
  await run('history', 'nobody');
  await run('publish', 'shop/library.yaml');
}

async function using({ run }: Scene) {
  await run('search', 'refund an order');
  await run('search', 'kind:tool charge --json');
  await run('discover', 'payments');
  await run('call', 'payments/charges/find_charge order_id=1042');
  await run('call', 'payments/charges/no_such_tool');
  await run('connect', 'cursor payments/charges');
  await run('connect', 'codex payments/charges --print');
  await run('install', 'shop/cancel-order');
  await run('install', '--update --dry-run');
}

async function checking({ run, get, tools }: Scene) {
  await run('doctor');
  tools.push(mcpTool('void_charge'));
  await run('status', 'payments --refresh');
  const { servers } = await get('/v1/domains/payments/status');
  await run('accept', `payments charges --digest ${servers[0].unaccepted.digest}`);
  await run('status');
  await run('scan', 'payments');
  await run('dependents', 'payments');
}

async function proposing({ run, get }: Scene) {
  const propose = async (summary: string) => {
    await run('propose', `payments "${summary}" --org-id shop --priority high --body "Buyers ask for it."`);
    return (await get('/v1/domains/shop/proposals?status=pending')).proposals[0].id;
  };
  await run('proposal reject', `${await propose('Refund in cash')} --org-id payments --note "Cards only."`);
  const id = await propose('Refund in part');
  await run('proposal accept', `${id} --org-id payments --note "Next week."`);
  await run('proposal implement', `${id} --org-id payments`);
  await run('proposal share', `${id} --org-id shop`);
  await run('proposal show', `${id} --org-id shop`);
  await run('proposal list', '--org-id payments');

  await run('message send', 'shop "Is the sale on?" --org-id payments --session sale');
  const { conversations } = await get('/v1/domains/shop/conversations');
  const sale = conversations.find(({ session_id }) => session_id === 'sale').id;
  await run('message list', '--org-id shop');
  await run('message list', `${sale} --org-id shop`);
  await run('conversation share', `${sale} --org-id shop`);
}

async function drafting({ run, get, desk }: Scene) {
  const asAuthor = { FRONTDESK_TOKEN: await desk.token(['publish:shop'], { name: 'author' }) };
  await run('draft set', 'shop skill:cancel-order "description=Cancel an order." tags:=[orders]', asAuthor);
  await run('draft remove', 'payments prompt:month-end');
  await run('draft discard', 'payments');
  await run('draft list', 'shop');
  await run('draft show', 'shop');
  await run('draft patch', 'shop/library.yaml');

  await run('domain set', 'shop --require-approval');
  const requestApproval = async () => {
    await run('draft publish', 'shop', asAuthor);
    return (await get('/v1/domains/shop/approvals')).approvals[0].id;
  };
  await run('approval reject', `shop ${await requestApproval()} --reason "Too short."`);
  const id = await requestApproval();
  await run('approval show', `shop ${id}`);
  await run('approval approve', `shop ${id}`, asAuthor);
  await run('approval approve', `shop ${id}`);
  await run('approval list', 'shop');
}

async function managingDomains({ run, get }: Scene) {
  await run('domain create', 'search --host api.search.test');
  await run('domain grant', 'search find.example.test');
  await run('domain revoke', 'search find.example.test');
  await run('domain trust github', 'search acme/search --repository-id 81234567 --ref main');
  await run('domain trust gitlab', 'search acme/search --project-id 278964 --ref main');
  await run('domain trust kubernetes', 'search search/publisher --uid 1234 --issuer https://cluster.test');
  await run('domain trust list', 'search');
  await run('domain trust remove', `search ${(await get('/v1/domains/search/publishers')).publishers[0].id}`);
  await run('domain list');
  await run('domain show', 'payments');
  await run('domain retire', 'payments');
  await run('domain retire', 'search');
  await run('audit', 'search');
}

async function managingTokensAndKeys({ run, get }: Scene) {
  const token = await run('token create', 'auditor --scope catalog:read --group finance --expires 12h');
  await run('whoami', '', { FRONTDESK_TOKEN: token.trim() });
  const { tokens } = await get('/v1/tokens');
  await run('token revoke', tokens.find(({ name }) => name === 'auditor').id);
  await run('token list');
  await run('whoami', '', { FRONTDESK_TOKEN: token.trim() });

  await run('key generate', 'site-key.pem');
  await run('key export');
  await run('key rotate');
  await run('key list');
  await run('key retire', `-- ${(await get('/v1/keys')).keys[0].id}`);
}

async function managingWebhooks({ run, get, desk }: Scene) {
  const receiver = await recordingServer(() => ({}));
  await run('webhook create', `${receiver.url}/hook --type domain.published --domain news`);
  const [{ id }] = (await get('/v1/webhooks')).webhooks;
  await desk.publish('news', { visibility: 'public', skills: [{ name: 'announce' }] });
  const deliveries = async () => (await get(`/v1/webhooks/${id}/deliveries`)).deliveries;
  await eventually(async () => expect(await deliveries()).toHaveLength(1));
  await run('webhook deliveries', id);
  await run('webhook resend', `${id} ${receiver.requests[0].headers['webhook-id']}`);
  await run('webhook rotate', id);
  await run('webhook enable', id);
  await run('webhook list');
  await run('webhook delete', id);
}

async function managingPeers({ run, get }: Scene) {
  // The registry reads a new peer by itself. The peer answers between the two commands, so that neither races that read.
  const document = JSON.stringify({ org_id: 'partner', skills: [{ name: 'ship-parcel' }] });
  const peer = await recordingServer((response) => void added.then(() => response.end(document)));
  const added = run('peer add', `${peer.url} --name partner --type agent-capabilities --visibility public --no-sync`);
  await added;
  await eventually(async () => expect((await get('/v1/peers')).peers[0].status).toBe('ok'));
  await run('peer sync', 'partner');
  await run('peer list');
  await run('peer remove', 'partner');
}

async function operating({ run, desk }: Scene) {
  await run('migrate', '', { DATABASE_URL: desk.databaseUrl });
  await run('export', 'all.jsonl.gz');
  await run('import', 'all.jsonl.gz');
  await run('import', 'all.jsonl.gz --replace');
}

it('prints what the golden file of each command has', async () => {
  const scene = await startScene();
  const chapters = [publishing, using, checking, proposing, drafting, managingDomains, managingTokensAndKeys];
  try {
    for (const chapter of [...chapters, managingWebhooks, managingPeers, operating]) await chapter(scene);
  } finally {
    // If a step could not go on, the difference in what was printed before it says why.
    for (const [command, runs] of scene.runs) await expectGoldenRuns(command, runs);
  }
});
