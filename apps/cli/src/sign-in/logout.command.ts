import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import type { Command } from 'commander';
import { registryUrl, networkOf } from '../shared/connection/connection.js';
import { postForm } from '../shared/login/http.js';
import { type Login, loginFile, readLogin, withLock } from '../shared/login/login-file.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';

export function addLogout(program: Command, context: Context): void {
  program
    .command('logout')
    .description('Forget the login to the registry, and revoke it at its issuer')
    .addHelpText('after', examples('logout --url https://frontdesk.example.com'))
    .action(() => logout(context));
}

async function logout(context: Context): Promise<void> {
  const registry = registryUrl(context);
  const file = loginFile(context.io, registry);
  if (!file || !existsSync(file))
    return context.output.result({ registry, logged_out: false }, [`You are not logged in to ${registry}.`]);

  // Under the lock, or a refresh that is under way would bring the file back.
  const login = await withLock(file, async () => {
    const last = await readLogin(file).catch(() => undefined);
    await rm(file, { force: true });
    return last;
  });
  if (login) await revoke(context, login);
  context.output.result({ registry, logged_out: true }, [`Logged out of ${registry}.`]);
}

async function revoke(context: Context, { client_id, refresh_token, revocation_endpoint }: Login): Promise<void> {
  if (!refresh_token || !revocation_endpoint) return;
  const form = { client_id, token: refresh_token, token_type_hint: 'refresh_token' };
  await postForm(revocation_endpoint, form, networkOf(context)).catch((error: Error) =>
    context.output.note(`The refresh token was deleted here, but not revoked. ${error.message}`),
  );
}
