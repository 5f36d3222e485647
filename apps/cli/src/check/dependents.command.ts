import type { Command } from 'commander';
import type { Counterpart, DependencyCycle, FrontdeskClient, Requirement } from '#client';
import { parseOrgId } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import { deprecationText } from '../shared/lookup.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { count, indent, table } from '../shared/terminal/layout.js';

interface DependentsOptions {
  mine?: boolean;
  cycles?: boolean;
}

export function addDependents(program: Command, context: Context): void {
  program
    .command('dependents')
    .description("Show who requires a domain's entries, and how to reach them")
    .argument('<org_id>', 'the domain', parseOrgId)
    .option('--mine', 'show instead what the domain requires of others, and the state of each')
    .option('--cycles', 'also show the cycles that the domain is part of')
    .addHelpText('after', examples('dependents payments', 'dependents payments --mine', 'dependents payments --cycles'))
    .action((orgId: string, options: DependentsOptions) => dependents(context, orgId, options));
}

async function dependents(context: Context, orgId: string, options: DependentsOptions): Promise<void> {
  const client = connect(context);
  const [key, domains, none] = options.mine
    ? ['dependencies', (await client.dependencies.list(orgId)).dependencies, 'requires nothing of others']
    : ['dependents', await allDependents(client, orgId), 'has no dependent'];
  const graph = options.cycles ? await client.dependencies.getGraph() : undefined;
  const cycles = graph?.cycles.filter((cycle) => cycle.domains.includes(orgId));
  context.output.result({ [key]: domains, cycles }, [
    ...(domains.length > 0 ? domains.flatMap(counterpartLines) : [`As far as you may see, ${orgId} ${none}.`]),
    ...(cycles ? ['', ...cycleLines(cycles, orgId)] : []),
  ]);
}

async function allDependents(client: FrontdeskClient, orgId: string): Promise<Counterpart[]> {
  const found: Counterpart[] = [];
  let cursor: string | undefined;
  do {
    const page = await client.dependencies.listDependents(orgId, { cursor, limit: 1000 });
    found.push(...page.dependents);
    cursor = page.next_cursor;
  } while (cursor !== undefined);
  return found;
}

function counterpartLines({ org_id, contact, peer, requirements }: Counterpart): string[] {
  const rows = requirements.map((each) => [each.entry, 'requires', each.requires, stateText(each)]);
  const title = [org_id, contact && `(${contact})`, peer && `[peer ${peer}]`].filter(Boolean).join(' ');
  return [title, ...indent(table(rows))];
}

function stateText({ state, status_reason, deprecated }: Requirement): string {
  const down = state === 'down' && `down${status_reason ? ` (${status_reason})` : ''}`;
  return [down, deprecated && deprecationText(deprecated)].filter(Boolean).join(', ') || state;
}

function cycleLines(cycles: DependencyCycle[], orgId: string): string[] {
  if (cycles.length === 0) return [`${orgId} is in no cycle that you may see.`];
  return cycles.flatMap(({ domains, entries, path }) => {
    const shown = new Set(path);
    const others = entries.filter((entry) => !shown.has(entry));
    return [
      `A cycle of ${count(entries.length, 'entry', 'entries')} in ${domains.join(', ')}:`,
      ...indent([[...path, path[0]].join(' → '), ...(others.length > 0 ? [`and through ${others.join(', ')}`] : [])]),
    ];
  });
}
