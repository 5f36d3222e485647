import type { Command } from 'commander';
import type { Uptime } from '#client';
import { parseOrgId, parseServerName } from '../shared/arguments.js';
import { connect } from '../shared/connection/connection.js';
import type { Context } from '../shared/terminal/context.js';
import { examples } from '../shared/terminal/examples.js';
import { count, shortTime, table } from '../shared/terminal/layout.js';

export function addUptime(program: Command, context: Context): void {
  program
    .command('uptime')
    .description("Show a server's uptime and latency by the hour, for the last seven days")
    .argument('<org_id>', 'the domain', parseOrgId)
    .argument('<server>', 'the server', parseServerName)
    .addHelpText('after', examples('uptime payments charges', 'uptime payments charges --json'))
    .action(async (orgId: string, server: string) => {
      const uptime = await connect(context).servers.getUptime(orgId, server);
      context.output.result(uptime, uptimeLines(`${orgId}/${server}`, uptime));
    });
}

function uptimeLines(name: string, { hours }: Uptime): string[] {
  if (hours.length === 0) return [`${name} has not been probed in the last seven days.`];
  const total = (key: 'probes' | 'up'): number => hours.reduce((sum, hour) => sum + hour[key], 0);
  const rows = hours.map(({ hour, probes, up, mean_latency_ms, max_latency_ms }) => [
    shortTime(hour),
    probes,
    percent(up, probes),
    mean_latency_ms ?? '-',
    max_latency_ms ?? '-',
  ]);
  return [
    ...table([['HOUR', 'PROBES', 'UP', 'MEAN MS', 'MAX MS'], ...rows]),
    `${name} answered ${percent(total('up'), total('probes'))} of ${count(total('probes'), 'probe')}.`,
  ];
}

/** Rounded down, so that 100% means no miss at all. */
function percent(part: number, whole: number): string {
  return `${Math.floor((part * 10_000) / whole) / 100}%`;
}
