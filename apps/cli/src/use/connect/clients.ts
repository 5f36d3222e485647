import { basename, join } from 'node:path';
import { MCP_CLIENTS, type McpClientFormat, type McpClientName } from '#client';
import { type Environment, setting } from '../../shared/io.js';

export { MCP_CLIENT_NAMES as CLIENT_NAMES } from '#client';
export type ClientName = McpClientName;
export type Scope = McpClientFormat['defaultScope'];

/** A client, with the place of the user's file on this machine. */
export interface McpClient extends McpClientFormat {
  userFile(home: string, env: Environment): string;
}

export const CLIENTS: Record<ClientName, McpClient> = {
  'claude-code': onThisMachine('claude-code', 'CLAUDE_CONFIG_DIR'),
  'claude-desktop': onThisMachine('claude-desktop'),
  vscode: onThisMachine('vscode'),
  cursor: onThisMachine('cursor'),
  codex: onThisMachine('codex', 'CODEX_HOME'),
};

/** `variable` can name another folder for the user's file. */
function onThisMachine(name: ClientName, variable?: string): McpClient {
  const { folder, path } = MCP_CLIENTS[name].userPath;
  function userFile(home: string, env: Environment): string {
    const chosen = variable && setting(env, variable);
    return chosen ? join(chosen, basename(path)) : join(folder === 'home' ? home : applicationData(home, env), path);
  }
  return { ...MCP_CLIENTS[name], userFile };
}

function applicationData(home: string, env: Environment): string {
  if (process.platform === 'darwin') return join(home, 'Library', 'Application Support');
  if (process.platform === 'win32') return setting(env, 'APPDATA') ?? join(home, 'AppData', 'Roaming');
  return setting(env, 'XDG_CONFIG_HOME') ?? join(home, '.config');
}
