import type { Command } from 'commander';
import type { Whoami } from '#client';
import { connect, registryUrl } from '../shared/connection/connection.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { shortTime, table } from '../shared/terminal/layout.js';

const CREDENTIAL_NAMES = { api_token: 'API token', oauth: 'OAuth token', certificate: 'Certificate' };

export function addWhoami(program: Command, context: Context): void {
  program
    .command('whoami')
    .description('Show your scopes and groups, and which rule gave each')
    .addHelpText('after', examples('whoami', 'whoami --url https://frontdesk.example.com --json'))
    .action(async () => {
      const caller = await connect(context).identity.get();
      context.output.result(caller, [...identityLines(caller, registryUrl(context)), '', ...rightsLines(caller)]);
    });
}

function identityLines({ id, credentials }: Whoami, url: string): string[] {
  const rows = credentials.map(({ type, id: name, expires_at }) => [
    CREDENTIAL_NAMES[type],
    expires_at ? `${name}, expires ${shortTime(expires_at)}` : name,
  ]);
  return table([['Registry', url], ['Caller', id], ...rows]);
}

function rightsLines({ rules }: Whoami): string[] {
  const rows = rules.flatMap(({ rule, scopes, groups }) => [
    ...scopes.map((scope) => ['scope', scope, rule]),
    ...groups.map((group) => ['group', group, rule]),
  ]);
  // Such a rule is often the reason for a missing right, as when the issuer left the groups out.
  const idle = rules.flatMap(({ rule, scopes, groups }) =>
    scopes.length + groups.length === 0 ? `Gives nothing: ${rule}` : [],
  );
  if (rows.length === 0) return ['No rule gives you a scope or a group, so you see only what is public.', ...idle];
  return [...table([['KIND', 'NAME', 'GIVEN BY'], ...rows]), ...idle];
}
