import { type Command, InvalidArgumentError } from 'commander';
import type { FrontdeskClient } from '#client';
import { parseOrgId } from '../../shared/arguments.js';
import { connect } from '../../shared/connection/connection.js';
import { UsageError } from '../../shared/failure.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';

export interface DomainOptions {
  orgId?: string;
}

export interface ActingDomain {
  orgId: string;
  client: FrontdeskClient;
}

/** Adds a command that acts for one domain, which `--org-id` names. */
export function domainCommand(parent: Command, name: string, description: string, ...commandLines: string[]): Command {
  return parent
    .command(name)
    .description(description)
    .option('--org-id <org_id>', 'the team that you speak for (default: the only one in your scopes)', parseOrgId)
    .addHelpText('after', examples(...commandLines));
}

export async function actingDomainOf(context: Context, { orgId }: DomainOptions): Promise<ActingDomain> {
  const client = connect(context);
  if (orgId !== undefined) return { orgId, client };
  const { scopes } = await client.identity.get();
  const [only, ...others] = new Set(scopes.flatMap((scope) => /^(?:draft|publish):(.+)/.exec(scope)?.[1] ?? []));
  if (only !== undefined && others.length === 0) return { orgId: only, client };
  const reason = only === undefined ? 'no team' : [only, ...others].join(', ');
  throw new UsageError(
    `Name the team that you speak for with --org-id. Your draft: and publish: scopes name ${reason}.`,
  );
}

export function parseConversationId(text: string): string {
  if (/^\w[\w.-]{0,99}$/.test(text)) return text;
  throw new InvalidArgumentError('Give an id from "proposal list" or "message list".');
}
