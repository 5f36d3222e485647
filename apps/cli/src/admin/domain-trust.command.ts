import { type Command, InvalidArgumentError } from 'commander';
import type { NewTrustRule, TrustedPublisher, TrustRule } from '#client';
import { parseId, parseOrgId } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { table } from '../shared/terminal/layout.js';

interface JobOptions {
  ref: string;
  environment?: string;
  issuer?: string;
}

const GITHUB_EXAMPLE = 'domain trust github payments acme/payments --repository-id 81234567 --owner-id 4321 --ref main';
const GITHUB_IDS = `
To find the ids:
  gh api repos/acme/payments --jq '{repository_id: .id, owner_id: .owner.id}'`;
const GITLAB_IDS = `
The ref must be a protected branch or tag. To find the ids:
  glab api projects/acme%2Fpayments | jq '{project_id: .id, namespace_id: .namespace.id}'`;
const KUBERNETES_IDS = `
To find the uid and the issuer:
  kubectl get serviceaccount publisher -n payments -o jsonpath='{.metadata.uid}'
  kubectl get --raw /.well-known/openid-configuration | jq -r .issuer`;

export function addTrust(domain: Command, context: Context): void {
  const trust = domain
    .command('trust')
    .description('Name the CI jobs and pods that may publish a domain with no stored secret')
    .addHelpText('after', examples(GITHUB_EXAMPLE, 'domain trust list payments'));
  const about = (name: string): Command => trust.command(name).argument('<org_id>', 'the domain', parseOrgId);

  addJobOptions(about('github'), 'https://token.actions.githubusercontent.com')
    .description("Trust a GitHub repository's workflows")
    .argument('<repository>', 'owner/name, for people to read; only the ids are compared')
    .requiredOption('--repository-id <id>', "the repository's numeric id", parseNumericId)
    .option('--owner-id <id>', "its owner's numeric id, so that a transfer ends the trust", parseNumericId)
    .addHelpText('after', GITHUB_IDS)
    .addHelpText('after', examples(GITHUB_EXAMPLE))
    .action((orgId: string, repository: string, options: JobOptions & { repositoryId: string; ownerId?: string }) => {
      const { repositoryId: repository_id, ownerId: owner_id, ...job } = options;
      return add(context, orgId, { provider: 'github', repository, repository_id, owner_id, ...job });
    });
  addJobOptions(about('gitlab'), 'https://gitlab.com')
    .description("Trust a GitLab project's pipelines")
    .argument('<project>', 'group/name, for people to read; only the ids are compared')
    .requiredOption('--project-id <id>', "the project's numeric id", parseNumericId)
    .option('--namespace-id <id>', "its namespace's numeric id, so that a transfer ends the trust", parseNumericId)
    .addHelpText('after', GITLAB_IDS)
    .addHelpText('after', examples('domain trust gitlab payments acme/payments --project-id 278964 --ref main'))
    .action((orgId: string, project: string, options: JobOptions & { projectId: string; namespaceId?: string }) => {
      const { projectId: project_id, namespaceId: namespace_id, ...job } = options;
      return add(context, orgId, { provider: 'gitlab', project, project_id, namespace_id, ...job });
    });
  about('kubernetes')
    .description('Trust a Kubernetes service account')
    .argument('<account>', 'namespace/name', parseAccount)
    .requiredOption('--uid <uid>', "the service account's uid")
    .requiredOption('--issuer <url>', "the cluster's token issuer")
    .addHelpText('after', KUBERNETES_IDS)
    .addHelpText(
      'after',
      examples('domain trust kubernetes payments payments/publisher --uid "$ID" --issuer "$ISSUER"'),
    )
    .action((orgId: string, [namespace, service_account]: [string, string], options: { uid: string; issuer: string }) =>
      add(context, orgId, { provider: 'kubernetes', namespace, service_account, ...options }),
    );
  about('list')
    .description("List a domain's trusted publishers")
    .addHelpText('after', examples('domain trust list payments'))
    .action(async (orgId: string) => {
      const list = await connect(context).publishers.list(orgId);
      const lines = list.publishers.length > 0 ? publisherLines(list.publishers) : [`${orgId} trusts no publisher.`];
      context.output.result(list, lines);
    });
  about('remove')
    .description('Stop trusting a publisher at once')
    .argument('<id>', 'its id, from "domain trust list"', parseId)
    .addHelpText('after', examples('domain trust remove payments "$ID"'))
    .action(async (orgId: string, id: string) => {
      await connect(context).publishers.delete(orgId, id);
      context.output.result({ id, removed: true }, [`${orgId} no longer trusts ${id}.`]);
    });
}

function addJobOptions(command: Command, defaultIssuer: string): Command {
  return command
    .requiredOption('--ref <ref>', 'what may publish: a branch, or a full ref such as refs/tags/v*', parseRef)
    .option('--environment <name>', 'publish only from jobs in this environment')
    .option('--issuer <url>', `the token issuer of a self-hosted instance (default: ${defaultIssuer})`);
}

function parseRef(text: string): string {
  return text.startsWith('refs/') ? text : `refs/heads/${text}`;
}

function parseNumericId(text: string): string {
  if (/^[1-9]\d{0,19}$/.test(text)) return text;
  throw new InvalidArgumentError('Give the number, since a name can change hands.');
}

function parseAccount(text: string): string[] {
  if (/^[^/]+\/[^/]+$/.test(text)) return text.split('/');
  throw new InvalidArgumentError('Write it as namespace/name.');
}

async function add(context: Context, orgId: string, rule: NewTrustRule): Promise<void> {
  const publisher = await connect(context).publishers.create(orgId, rule);
  context.output.result(publisher, publisherLines([publisher]));
}

function publisherLines(publishers: TrustedPublisher[]): string[] {
  const rows = publishers.map(({ id, rule }) => [id, rule.provider, ...describe(rule), rule.issuer]);
  return table([['ID', 'PROVIDER', 'WORKLOAD', 'PINNED TO', 'PUBLISHES FROM', 'ISSUER'], ...rows]);
}

function describe(rule: TrustRule): string[] {
  if (rule.provider === 'kubernetes') return [`${rule.namespace}/${rule.service_account}`, `uid ${rule.uid}`, '-'];
  const [name, id, ownerId] =
    rule.provider === 'github'
      ? [rule.repository, rule.repository_id, rule.owner_id]
      : [rule.project, rule.project_id, rule.namespace_id];
  return [
    name,
    ownerId ? `id ${id} under ${ownerId}` : `id ${id}`,
    rule.environment ? `${rule.ref} in ${rule.environment}` : rule.ref,
  ];
}
