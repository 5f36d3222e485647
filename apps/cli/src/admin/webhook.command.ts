import type { Command } from 'commander';
import { collect, type EventType, type WebhookWithSecret } from '#client';
import { each, parseId, parseOrgId, parsePositive } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { shortTime, table } from '../shared/terminal/layout.js';

interface CreateOptions {
  type?: EventType[];
  domain?: string[];
  scope?: string[];
  group?: string[];
}

export function addWebhook(program: Command, context: Context): void {
  const webhook = program
    .command('webhook')
    .description('Manage the webhooks that tell others of changes')
    .addHelpText('after', examples('webhook create https://hooks.example.com/frontdesk', 'webhook list'));
  const withId = (name: string, description: string, rest = ''): Command =>
    webhook
      .command(name)
      .description(description)
      .argument('<id>', 'its id, from "webhook list"', parseId)
      .addHelpText('after', examples(`webhook ${name} "$ID"${rest}`));

  webhook
    .command('create')
    .description('Create a webhook and print its secret, which is shown only once')
    .argument('<receiver>', 'the URL that events are posted to')
    .option('--type <type>', 'such as server.status (repeatable; default: all)', each(splitList))
    .option('--domain <org_id>', "only this domain's events (repeatable)", each(parseOrgId))
    .option('--scope <scope>', 'it hears what a caller with this scope sees (repeatable)', each(splitList))
    .option('--group <group>', 'and what a caller in this group sees (repeatable)', each(String))
    .addHelpText(
      'after',
      examples('webhook create https://hooks.example.com/a --type server.drift --scope catalog:read'),
    )
    .action((url: string, options: CreateOptions) => create(context, url, options));
  webhook
    .command('list')
    .description('List webhooks, without their secrets')
    .addHelpText('after', examples('webhook list'))
    .action(() => list(context));
  withId('delete', 'Delete a webhook').action(async (id: string) => {
    await connect(context).webhooks.delete(id);
    context.output.result({ id, deleted: true }, [`Deleted ${id}.`]);
  });
  withId('rotate', 'Print a new secret; the one before also signs for a day').action(async (id: string) =>
    showSecret(context, 'Rotated', await connect(context).webhooks.rotateSecret(id)),
  );
  withId('enable', 'Enable a webhook whose receiver answered 410').action(async (id: string) =>
    context.output.result(await connect(context).webhooks.enable(id), [`Enabled ${id}.`]),
  );
  withId('deliveries', 'List delivery attempts, newest first')
    .option('--limit <count>', 'how many to show', parsePositive, 20)
    .action((id: string, { limit }: { limit: number }) => listDeliveries(context, id, limit));
  withId('resend', 'Send an event again', ' "$EVENT"')
    .argument('<event>', 'its id, from "webhook deliveries"', parseId)
    .action(async (id: string, event: string) =>
      context.output.result(await connect(context).deliveries.resend(id, event), [`Queued ${event}.`]),
    );
}

function splitList(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

async function create(context: Context, url: string, options: CreateOptions): Promise<void> {
  const { type: types, domain: domains, scope: scopes, group: groups } = options;
  const webhook = await connect(context).webhooks.create({ url, types, domains, scopes, groups });
  if (!scopes && !groups) context.output.note('warning: With no --scope or --group, it hears only of what is public.');
  showSecret(context, 'Created', webhook);
}

function showSecret({ output }: Context, verb: string, webhook: WebhookWithSecret): void {
  output.note(`${verb} webhook ${webhook.id}. Its secret is not shown again.`);
  output.result(webhook, [webhook.secret]);
}

async function list(context: Context): Promise<void> {
  const webhooks = await collect(connect(context).webhooks.all());
  const rows = webhooks.map((one) => [
    one.id,
    one.url,
    one.types.join(' '),
    one.domains.join(' ') || 'all',
    [...one.scopes, ...one.groups].join(' ') || 'public',
    one.disabled_at ? `disabled ${shortTime(one.disabled_at)}` : 'enabled',
  ]);
  const lines = table([['ID', 'URL', 'TYPES', 'DOMAINS', 'VIEW', 'STATE'], ...rows]);
  context.output.result({ webhooks }, rows.length > 0 ? lines : ['There is no webhook.']);
}

async function listDeliveries(context: Context, id: string, limit: number): Promise<void> {
  const deliveries = await collect(connect(context).deliveries.all(id), limit);
  const rows = deliveries.map((one) => [
    shortTime(one.at),
    one.event_id,
    one.type,
    one.org_id,
    String(one.attempt),
    String(one.status ?? one.reason),
    one.retry_at ? `retry ${shortTime(one.retry_at)}` : one.outcome,
  ]);
  const lines = table([['TIME', 'EVENT', 'TYPE', 'DOMAIN', 'ATTEMPT', 'ANSWER', 'OUTCOME'], ...rows]);
  context.output.result({ deliveries }, rows.length > 0 ? lines : ['Nothing has been sent yet.']);
}
