import { type ServerStatus, quote } from '#client';
import { indent, shortTime, table } from './layout.js';
import { showInvisible } from './printable.js';

/** A row for each server, then whatever needs more than a row. `url` is the registry, if a flag named it. */
export function statusLines(servers: ServerStatus[], url?: string): string[] {
  if (servers.length === 0) return ['There is no server that you may see.'];
  return [
    ...table([['SERVER', 'STATUS', 'REASON', 'SINCE', 'TOOLS', 'DRIFT'], ...servers.map(toRow)]),
    ...servers.flatMap((server) => {
      const lines = [...remarksOn(server), ...unacceptedLines(server, url)];
      return lines.length > 0 ? ['', `${nameOf(server)}:`, ...indent(lines)] : [];
    }),
  ];
}

export function driftText({ type, tool, summary }: ServerStatus['drift'][number]): string {
  return showInvisible(`${type}${tool === undefined ? '' : ` ${tool}`}: ${summary}`);
}

function nameOf({ org_id, server }: ServerStatus): string {
  return `${org_id}/${server}`;
}

function toRow(server: ServerStatus): (string | number)[] {
  const { status, status_reason, status_since, primary_endpoint, tool_count, drift } = server;
  return [
    nameOf(server),
    primary_endpoint ? `${status} (fallback)` : status,
    status_reason ?? '-',
    shortTime(status_since ?? '-'),
    tool_count,
    drift.length || '-',
  ];
}

function remarksOn({ endpoint, primary_endpoint, status_detail, drift, origin, cross_origin }: ServerStatus): string[] {
  return [
    ...(origin ? [`As the peer ${origin.peer} ${origin.stale ? 'said before it went stale' : 'says'}.`] : []),
    ...(cross_origin ? ["Its endpoint is on another origin than the peer's."] : []),
    ...(primary_endpoint ? [`${endpoint} stands in for ${primary_endpoint}.`] : []),
    ...(status_detail ? [status_detail] : []),
    ...drift.map(driftText),
  ];
}

function unacceptedLines({ org_id, server, unaccepted }: ServerStatus, url: string | undefined): string[] {
  if (!unaccepted) return [];
  const flags = ['--digest', unaccepted.digest, ...(url ? ['--url', url] : [])];
  const words = server.startsWith('-') ? [...flags, '--', org_id, server] : [org_id, server, ...flags];
  return [
    'Waiting to be accepted, as the server words it:',
    // Printed as JSON with a "|" before each line, so that the server's text cannot pass for ours, such as the command
    // below.
    ...unaccepted.tools
      .flatMap(({ guarded: _guarded, ...tool }) => JSON.stringify(tool, undefined, 2).split('\n'))
      .map((line) => `  | ${showInvisible(line)}`),
    'To accept exactly this:',
    `  frontdesk accept ${words.map(quote).join(' ')}`,
  ];
}
