import type { Command } from 'commander';
import { ProblemError } from '#client';
import { timeoutMs } from '../connection.js';
import type { Context } from '../context.js';
import { documentLines } from '../discover/document-lines.js';
import { fetchDocument } from '../discover/fetch-document.js';
import { type Lookup, planLookups } from '../discover/lookups.js';
import { examples } from '../program.js';

interface DiscoverOptions {
  direct?: boolean;
  anonymous?: boolean;
}

const WHO_IS_ASKED = `
With --url, FRONTDESK_URL or a local registry's data folder, that registry answers for the host.
Otherwise the host itself is asked, and gets a token only from --token.`;

export function addDiscover(program: Command, context: Context): void {
  program
    .command('discover')
    .description('Show what a team offers')
    .argument('<host>', 'a host, host:port, URL or org id')
    .option('--direct', 'ask the host itself even if a registry is known')
    .option('--anonymous', 'send no token, to see what anyone sees')
    .addHelpText('after', WHO_IS_ASKED)
    .addHelpText(
      'after',
      examples(
        'discover api.networking.internal',
        'discover networking-core --anonymous',
        'discover localhost:8080 --json',
      ),
    )
    .action((target: string, options: DiscoverOptions) => discover(context, target, options));
}

async function discover(context: Context, target: string, options: DiscoverOptions): Promise<void> {
  const planned = planLookups(context, target.trim(), options.direct ?? false);
  const lookups = options.anonymous ? planned.map((lookup) => ({ ...lookup, token: undefined })) : planned;
  const document = await firstFound(context, lookups);
  context.output.result(document, documentLines(document));
}

async function firstFound(context: Context, lookups: Lookup[]): Promise<object> {
  let firstMiss: ProblemError | undefined;
  for (const lookup of lookups) {
    const { url, host, token } = lookup;
    context.output.note(`Asking ${url.href}${host ? ` for ${host}` : ''}, ${token ? 'with a token' : 'anonymously'}`);
    try {
      return await fetchDocument(lookup, timeoutMs(context));
    } catch (error) {
      if (!(error instanceof ProblemError) || error.status !== 404) throw error;
      firstMiss ??= error;
    }
  }
  throw firstMiss;
}
