import { isAbsolute, relative } from 'node:path';
import { isLoopback, quote } from '#client';
import { agentCapabilities } from '#formats';
import { adminTokenFile, dataFolder, DEFAULT_URL } from '../../shared/connection/connection.js';
import { type Io, setting } from '../../shared/io.js';
import { exampleManifest } from './examples.js';

export interface TourStep {
  purpose: string;
  command: string;
}

/** Commands to paste into another shell in the same folder. None of them spells out the admin token. */
export function tourOf(io: Io, url: string): TourStep[] {
  const hasOwnToken = hasGivenToken(io);
  const token = hasOwnToken ? '$FRONTDESK_ADMIN_TOKEN' : `$(cat ${shellPath(io, adminTokenFile(io))})`;
  const cliFindsToken = !hasOwnToken && !setting(io.env, 'FRONTDESK_DATA_DIR') && isLoopback(new URL(url).hostname);
  const cli = [
    ...(url === DEFAULT_URL && !hasOwnToken && !setting(io.env, 'FRONTDESK_URL')
      ? []
      : [`FRONTDESK_URL=${quote(url)}`]),
    ...(cliFindsToken && !setting(io.env, 'FRONTDESK_TOKEN') ? [] : [`FRONTDESK_TOKEN="${token}"`]),
    'npx frontdesk',
  ].join(' ');
  const atHost = `-H 'Host: api.networking.internal' ${quote(url + agentCapabilities.path)}`;
  const manifest = shellPath(io, exampleManifest(io, 'networking-core'));
  const folder = setting(io.env, 'FRONTDESK_DATA_DIR') && `FRONTDESK_DATA_DIR=${shellPath(io, dataFolder(io))} `;
  const demo = `${folder ?? ''}npx frontdesk demo`;

  return [
    { purpose: "Ask a team's host what it offers, as any agent would", command: `curl ${atHost}` },
    {
      purpose: 'Ask by path, as for a team with no DNS yet',
      command: `curl ${quote(`${url}/domains/payments${agentCapabilities.path}`)}`,
    },
    {
      purpose: 'With a token, internal and restricted entries appear too',
      command: `curl -H "Authorization: Bearer ${token}" ${atHost}`,
    },
    { purpose: 'Read the same with the CLI', command: `${cli} discover api.networking.internal` },
    { purpose: 'Find a tool by what you need', command: `${cli} search was my order charged twice --limit 3` },
    { purpose: "Ask the teams' own search tools too", command: `${cli} search dns failover --live` },
    {
      purpose: "Call what you found, straight at the team's server",
      command: `${cli} call payments/charges/find_charge order_id=1042`,
    },
    {
      purpose: `Let an agent search, at ${url}/mcp. Without --print, this writes .mcp.json`,
      command: `${cli} connect claude-code --print`,
    },
    { purpose: 'See what is really running, and the drift of payments/charges', command: `${cli} status` },
    { purpose: 'Stop a server. Within seconds, the first document says "down"', command: `${demo} stop runbooks` },
    { purpose: 'Follow each change as it happens, until Ctrl-C', command: `${cli} status --watch` },
    { purpose: 'Start it again. Stop terraform instead to see a fallback stand in', command: `${demo} start runbooks` },
    { purpose: 'Edit this file, and see what would change', command: `${cli} diff ${manifest}` },
    { purpose: 'Publish it', command: `${cli} publish ${manifest}` },
  ];
}

/** Where the web catalog is, and how to sign in there. The admin token itself is not shown. */
export function catalogLines(io: Io, url: string, hasAdminToken: boolean): string[] {
  const token = hasGivenToken(io)
    ? 'the value of FRONTDESK_ADMIN_TOKEN'
    : `the token in ${shellPath(io, adminTokenFile(io))}`;
  return [
    `The web catalog is at ${url}/`,
    ...(hasAdminToken ? [`To see internal entries and the admin pages, choose "Sign in" and paste ${token}`] : []),
  ];
}

function hasGivenToken(io: Io): boolean {
  return setting(io.env, 'FRONTDESK_ADMIN_TOKEN') !== undefined;
}

function shellPath(io: Io, path: string): string {
  const inside = relative(io.cwd, path);
  return quote(/^(?:\.\.|-)/.test(inside) || isAbsolute(inside) ? path : inside);
}
