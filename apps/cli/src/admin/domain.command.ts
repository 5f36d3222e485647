import type { Command } from 'commander';
import { collect, type DomainSummary } from '#client';
import { referenceOf } from '#manifest/model/references';
import { each, parseHost, parseOrgId } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import { UsageError } from '../shared/failure.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { table } from '../shared/terminal/layout.js';
import { addTrust } from './domain-trust.command.js';

export function addDomain(program: Command, context: Context): void {
  const domain = program
    .command('domain')
    .description('Manage domains, their hosts and their trusted publishers')
    .addHelpText('after', examples('domain list', 'domain create payments --host api.payments.internal'));
  const about = (name: string): Command => domain.command(name).argument('<org_id>', 'the domain', parseOrgId);
  const print = (summary: DomainSummary): void => context.output.result(summary, summaryLines(summary));

  domain
    .command('list')
    .description('List the domains that you may see')
    .addHelpText('after', examples('domain list', 'domain list --json'))
    .action(() => list(context));
  about('show')
    .description('Show a domain with the entries that you may see')
    .addHelpText('after', examples('domain show payments'))
    .action((orgId: string) => show(context, orgId));
  about('create')
    .description('Create a domain, so that its team can publish')
    .option('--host <host>', 'a host to grant it (repeatable)', each(parseHost))
    .addHelpText('after', examples('domain create payments --host api.payments.internal'))
    .action(async (orgId: string, { host }: { host?: string[] }) =>
      print(await connect(context).domains.create(orgId, { hosts: host })),
    );
  about('grant')
    .description('Let a domain use a host')
    .argument('<host>', 'the host', parseHost)
    .addHelpText('after', examples('domain grant payments pay.example.com'))
    .action(async (orgId: string, host: string) => print(await connect(context).hosts.grant(orgId, host)));
  about('revoke')
    .description('Take a host from a domain')
    .argument('<host>', 'the host', parseHost)
    .addHelpText('after', examples('domain revoke payments pay.example.com'))
    .action(async (orgId: string, host: string) => print(await connect(context).hosts.revoke(orgId, host)));
  about('set')
    .description("Change a domain's settings")
    .option('--require-certificate', 'demand both a client certificate and a token of its callers')
    .option('--no-require-certificate', 'accept either again')
    .option('--require-approval', 'hold each new revision until a second person approves it')
    .option('--no-require-approval', 'publish at once again')
    .addHelpText(
      'after',
      examples('domain set payments --require-certificate', 'domain set payments --require-approval'),
    )
    .action(async (orgId: string, options: { requireCertificate?: boolean; requireApproval?: boolean }) => {
      const settings = { require_certificate: options.requireCertificate, require_approval: options.requireApproval };
      if (Object.values(settings).every((value) => value === undefined))
        throw new UsageError('Name a setting, such as --require-certificate.');
      print(await connect(context).domains.update(orgId, settings));
    });
  addTrust(domain, context);
  about('retire')
    .description('Stop serving a domain and free its hosts; its history stays')
    .option('--allow-breaking', "go ahead even if another domain's requires would be stranded")
    .addHelpText('after', examples('domain retire payments'))
    .action((orgId: string, options: { allowBreaking?: boolean }) => retire(context, orgId, options.allowBreaking));
}

async function list(context: Context): Promise<void> {
  const domains = await collect(connect(context).domains.all());
  const rows = domains.map((one) => [one.org_id, one.revision ?? '-', one.hosts.join(', ') || '-', one.description]);
  const lines = table([['DOMAIN', 'REVISION', 'HOSTS', 'DESCRIPTION'], ...rows]);
  context.output.result({ domains }, rows.length > 0 ? lines : ['There is no domain that you may see.']);
}

async function show(context: Context, orgId: string): Promise<void> {
  const client = connect(context);
  const detail = await client.domains.get(orgId);
  // `require_approval` is shown only to publishers, and only if the database answers. The rest is served from memory,
  // so the command works during an outage.
  const approvals = detail.granted_hosts && (await client.approvals.list(orgId).catch(() => undefined));
  if (approvals) detail.require_approval = approvals.require_approval;
  const rows = detail.entries.map((entry) => [referenceOf(entry), entry.visibility, entry.description]);
  const entries = rows.length > 0 ? ['', ...table([['ENTRY', 'VISIBILITY', 'DESCRIPTION'], ...rows])] : [];
  context.output.result(detail, [...summaryLines(detail), ...entries]);
}

async function retire(context: Context, orgId: string, allowBreaking: boolean | undefined): Promise<void> {
  await connect(context).domains.delete(orgId, { allow_breaking: allowBreaking });
  context.output.result({ org_id: orgId, retired: true }, [`Retired ${orgId}. Its history is kept.`]);
}

function summaryLines(summary: DomainSummary): string[] {
  const { org_id, description, contact, revision, hosts, granted_hosts, require_certificate } = summary;
  const facts = [
    ['Domain', org_id],
    ['Description', description],
    ['Contact', contact],
    ['Revision', revision ?? 'nothing published yet'],
    ['Served at', hosts.join(', ')],
    ['Granted hosts', granted_hosts && (granted_hosts.join(', ') || 'none')],
    ['Demands', require_certificate ? 'both a client certificate and a token' : undefined],
    ['Publishing', summary.require_approval ? 'needs approval by a second person' : undefined],
  ];
  return table(facts.filter(([, value]) => value));
}
