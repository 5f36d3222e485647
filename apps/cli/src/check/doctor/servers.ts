import type { ServerStatus } from '#client/schemas';
import { count } from '../../shared/terminal/layout.js';
import { type Answer, fieldsOf, textOf } from './answer.js';
import { listAll, type Registry } from './registry.js';
import { listed, ok, skipped, type CheckResult, warning } from './report.js';

interface State {
  name: string;
  status?: string;
  reason?: string;
}

export function checkServersIn({ status, json }: Answer): CheckResult {
  if (status !== 200) return skipped('It needs a document that you can read.');
  const servers = Object.entries(fieldsOf(json.mcp_servers)).map(([name, value]) => {
    const server = fieldsOf(value);
    return { name, status: textOf(server.status), reason: textOf(server.status_reason) };
  });
  return resultFor(servers);
}

export async function checkAllServers(registry: Registry): Promise<CheckResult> {
  const servers = await listAll<ServerStatus>(registry, '/v1/status', 'servers');
  return resultFor(
    servers.map((each) => ({ name: `${each.org_id}/${each.server}`, status: each.status, reason: each.status_reason })),
  );
}

/** Never a failure: discovery works, and tells agents the truth. The servers are not dialled from here. */
function resultFor(servers: State[]): CheckResult {
  if (servers.length === 0) return skipped('You can see no MCP server.');
  const having = (wanted: string): string[] =>
    servers.flatMap(({ name, status, reason }) => (status === wanted ? name + (reason ? ` (${reason})` : '') : []));
  const [up, down, blocked] = [having('up'), having('down'), having('blocked')];
  const unknown = servers.length - up.length - down.length - blocked.length;
  if (unknown === servers.length) return skipped(`No probe has reported on the ${count(unknown, 'server')} yet.`);
  const seen = [
    `${up.length} of ${count(servers.length, 'server')} up.`,
    ...(down.length > 0 ? [`Down: ${listed(down)}.`] : []),
    ...(blocked.length > 0 ? [`Blocked: ${listed(blocked)}.`] : []),
    ...(unknown > 0 ? [`Not probed: ${unknown}.`] : []),
  ].join(' ');
  if (blocked.length > 0) {
    return warning(
      seen,
      'Correct the endpoint, or add its host to FRONTDESK_EGRESS_ALLOW (settings.egressAllow in the chart).',
    );
  }
  return down.length > 0
    ? warning(
        seen,
        'Let the registry reach each endpoint, or correct it in library.yaml. "frontdesk status" has the details.',
      )
    : ok(seen);
}
