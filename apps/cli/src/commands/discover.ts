import type { Command } from 'commander';
import { ProblemError } from '#client';
import { timeoutMs } from '../connection.js';
import type { Context } from '../context.js';
import { documentLines } from '../discover/document-lines.js';
import { fetchDocument } from '../discover/fetch-document.js';
import { type Lookup, type LookupOptions, planLookups } from '../discover/lookups.js';
import { examples } from '../program.js';

const WHO_IS_ASKED = `
With --url, FRONTDESK_URL or a local registry's data folder, that registry answers for the host.
Otherwise the host itself is asked, and gets a token only from --token.`;

export function addDiscover(program: Command, context: Context): void {
  program
    .command('discover')
    .description('Show what a team offers')
    .argument('<host>', 'a host, host:port, URL or org id')
    .option('--direct', 'ask the host itself even if a registry is known')
    .option('--anonymous', 'send no token or certificate, to see what anyone sees')
    .addHelpText('after', WHO_IS_ASKED)
    .addHelpText(
      'after',
      examples(
        'discover api.networking.internal',
        'discover networking-core --anonymous',
        'discover localhost:8080 --json',
      ),
    )
    .action((target: string, options: LookupOptions) => discover(context, target, options));
}

async function discover(context: Context, target: string, options: LookupOptions): Promise<void> {
  const lookups = await planLookups(context, target.trim(), options);
  const document = await firstFound(context, lookups);
  context.output.result(document, documentLines(document));
}

async function firstFound(context: Context, lookups: Lookup[]): Promise<object> {
  let firstMiss: ProblemError | undefined;
  for (const lookup of lookups) {
    const { url, host, token, tls } = lookup;
    const shown = [token && 'a token', tls?.cert && 'a certificate'].filter(Boolean).join(' and ');
    context.output.note(`Asking ${url.href}${host ? ` for ${host}` : ''}, ${shown ? `with ${shown}` : 'anonymously'}`);
    try {
      return await fetchDocument(lookup, timeoutMs(context));
    } catch (error) {
      if (!(error instanceof ProblemError) || error.status !== 404) throw error;
      firstMiss ??= error;
    }
  }
  throw firstMiss;
}
