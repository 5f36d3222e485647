import type { Command } from 'commander';
import { collect, type TokenSummary } from '#client';
import { each, parseId, parseLifetime } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import { UsageError } from '../shared/failure.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { shortTime, table } from '../shared/terminal/layout.js';

interface CreateOptions {
  name?: string;
  scope?: string[];
  group?: string[];
  expires?: number | 'never';
}

export function addToken(program: Command, context: Context): void {
  const token = program
    .command('token')
    .description('Manage API tokens')
    .addHelpText('after', examples('token create payments-ci --scope publish:payments', 'token list'));

  token
    .command('create')
    .description('Issue a token and print its secret, which is shown only once')
    .argument('[name]', 'recorded as the author of what the token publishes')
    .option('--name <name>', 'the same as the argument')
    .option(
      '--scope <scope>',
      'catalog:read, publish:<org_id>, admin, or one of your own (repeatable)',
      each(splitScopes),
    )
    .option('--group <group>', 'a group that visible_to may name (repeatable)', each(String))
    .option('--expires <lifetime>', 'such as 90d, 12h, 30s or never (default: 90d)', parseLifetime)
    .addHelpText(
      'after',
      examples(
        'token create payments-ci --scope publish:payments',
        'token create auditor --scope catalog:read --group appsec --expires 12h',
      ),
    )
    .action((name: string | undefined, options: CreateOptions) => create(context, name, options));
  token
    .command('list')
    .description('List tokens, without their secrets')
    .addHelpText('after', examples('token list'))
    .action(() => list(context));
  token
    .command('revoke')
    .description('Revoke a token at once')
    .argument('<id>', 'its id, from "token list"', parseId)
    .addHelpText('after', examples('token revoke "$ID"'))
    .action(async (id: string) => {
      await connect(context).tokens.delete(id);
      context.output.result({ id, revoked: true }, [`Revoked ${id}.`]);
    });
}

/** `--scope a,b` would otherwise make one scope that matches nothing. */
function splitScopes(text: string): string[] {
  return text.split(/[\s,]+/).filter(Boolean);
}

async function create(context: Context, argument: string | undefined, options: CreateOptions): Promise<void> {
  const name = argument ?? options.name;
  if (!name) throw new UsageError('A token needs a name, as in "frontdesk token create payments-ci".');
  if (options.name !== undefined && options.name !== name) throw new UsageError('The name is given twice.');

  const { scope: scopes, group: groups, expires } = options;
  const issued = await connect(context).tokens.create({ name, scopes, groups, expires_at: expiryOf(expires) });
  if (!scopes && !groups) context.output.note('warning: With no --scope or --group, it sees only what is public.');
  context.output.note(`Created token ${issued.id} (${stateOf(issued)}). Its secret is not shown again.`);
  context.output.result(issued, [issued.token]);
}

function expiryOf(lifetime: CreateOptions['expires']): string | null | undefined {
  if (lifetime === undefined) return undefined;
  return lifetime === 'never' ? null : new Date(Date.now() + lifetime * 1000).toISOString();
}

async function list(context: Context): Promise<void> {
  const tokens = await collect(connect(context).tokens.all());
  const rows = tokens.map((one) => [
    one.id,
    one.name,
    one.scopes.join(' ') || '-',
    one.groups.join(', ') || '-',
    stateOf(one),
  ]);
  const lines = table([['ID', 'NAME', 'SCOPES', 'GROUPS', 'STATE'], ...rows]);
  context.output.result({ tokens }, rows.length > 0 ? lines : ['No token has been issued.']);
}

function stateOf({ expires_at, revoked_at }: TokenSummary): string {
  if (revoked_at) return `revoked ${shortTime(revoked_at)}`;
  if (!expires_at) return 'never expires';
  return `${Date.parse(expires_at) <= Date.now() ? 'expired' : 'expires'} ${shortTime(expires_at)}`;
}
