import { type Command, InvalidArgumentError } from 'commander';
import { parsePositive, parseWholeNumber } from '../../shared/arguments.js';
import { connect } from '../../shared/connection/connection.js';
import type { Context } from '../../shared/terminal/context.js';
import { examples } from '../../shared/terminal/examples.js';
import { count } from '../../shared/terminal/layout.js';
import { remarkLines, resultLines } from './result-lines.js';

interface SearchOptions {
  limit?: number;
  cursor?: number;
  live?: boolean;
}

const MAX_LIMIT = 100;
const SYNTAX = `
A query is plain words. It may also have "a phrase", AND, OR, NOT, word~, prefix*,
and the filters org:, kind:, tag:, status: and auth:.`;

export function addSearch(program: Command, context: Context): void {
  program
    .command('search')
    .description("Find any team's tools, servers, skills, docs, APIs and more")
    .argument('<query...>', 'what you need')
    .option('--limit <count>', `how many results to show, up to ${MAX_LIMIT} (default: 10)`, parseLimit)
    .option('--cursor <cursor>', 'go on where an earlier page ended', parseWholeNumber)
    .option('--live', "also ask the teams' own search tools")
    .addHelpText('after', SYNTAX)
    .addHelpText(
      'after',
      examples(
        'search refund an order',
        'search kind:tool org:payments --limit 50',
        'search kind:operation list subnets',
        'search dns failover --live --json',
      ),
    )
    .action((words: string[], options: SearchOptions) => search(context, words.join(' '), options));
}

async function search(context: Context, q: string, { limit, cursor, live }: SearchOptions): Promise<void> {
  const { output } = context;
  const answer = await output.during(live ? "Asking the registry and the teams' servers" : 'Searching', () =>
    connect(context).capabilities.search({ q, limit, cursor: cursor?.toString(), live }),
  );
  const { results, total, next_cursor } = answer;
  output.result(answer, resultLines(results));
  if (output.wantsJson()) return;

  const remarks = remarkLines(answer, live === true && !cursor);
  if (results.length === 0)
    remarks.push(cursor && total > 0 ? 'There are no more results.' : 'Nothing that you may see matches.');
  if (next_cursor)
    remarks.push(`${count(total, 'match', 'matches')} in all. For the next page, add --cursor ${next_cursor}.`);
  if (remarks.length > 0) output.note(results.length > 0 ? ['', ...remarks] : remarks);
}

function parseLimit(text: string): number {
  const limit = parsePositive(text);
  if (limit > MAX_LIMIT) throw new InvalidArgumentError(`The highest is ${MAX_LIMIT}. Use --cursor for more.`);
  return limit;
}
