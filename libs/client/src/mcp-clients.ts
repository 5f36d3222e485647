// How each MCP client spells a server. `frontdesk connect` writes it and the web catalog shows it.

export const MCP_CLIENT_NAMES = ['claude-code', 'claude-desktop', 'vscode', 'cursor', 'codex'] as const;
export type McpClientName = (typeof MCP_CLIENT_NAMES)[number];

export type ConfigEntry = Record<string, string | string[] | Record<string, string>>;

export interface RemoteServer {
  url: string;
  /** Absent for streamable HTTP. */
  transport?: 'sse';
  /** The variable that holds the bearer token. */
  variable?: string;
}

export interface LocalServer {
  command: string;
  args: string[];
  env: Record<string, string>;
  /** The variable that holds the registry's token. */
  variable?: string;
}

/** One program that uses MCP servers. */
export interface McpClientFormat {
  title: string;
  format: 'json' | 'toml';
  rootKey: string;
  defaultScope: 'project' | 'user';
  /** From the project's root, with forward slashes. */
  projectFile?: string;
  /** The user's file: its path in the home folder, or in the system's folder for application data. */
  userPath: { folder: 'home' | 'applications'; path: string };
  /** Absent if its file holds only local servers. Such a file has no variables either. */
  remote?(server: RemoteServer): ConfigEntry;
  local(server: LocalServer): ConfigEntry;
  /** It asks for a secret that is declared under `inputs`, and reads no variable. */
  asksForSecrets?: true;
  /** It does not speak the older HTTP+SSE transport. */
  lacksSse?: true;
}

export const MCP_CLIENTS: Record<McpClientName, McpClientFormat> = {
  'claude-code': {
    title: 'Claude Code',
    format: 'json',
    rootKey: 'mcpServers',
    defaultScope: 'project',
    projectFile: '.mcp.json',
    userPath: { folder: 'home', path: '.claude.json' },
    remote: (server) => ({ type: server.transport ?? 'http', ...withHeader(server, '') }),
    local: (server) => withVariable(server, ''),
  },
  'claude-desktop': {
    title: 'Claude Desktop',
    format: 'json',
    rootKey: 'mcpServers',
    defaultScope: 'user',
    userPath: { folder: 'applications', path: 'Claude/claude_desktop_config.json' },
    local: ({ command, args, env }) => ({ command, args, env }),
  },
  vscode: {
    title: 'VS Code',
    format: 'json',
    rootKey: 'servers',
    defaultScope: 'project',
    projectFile: '.vscode/mcp.json',
    userPath: { folder: 'applications', path: 'Code/User/mcp.json' },
    remote: (server) => ({ type: server.transport ?? 'http', ...withHeader(server, 'input:') }),
    local: (server) => ({ type: 'stdio', ...withVariable(server, 'input:') }),
    asksForSecrets: true,
  },
  cursor: {
    title: 'Cursor',
    format: 'json',
    rootKey: 'mcpServers',
    defaultScope: 'project',
    projectFile: '.cursor/mcp.json',
    userPath: { folder: 'home', path: '.cursor/mcp.json' },
    remote: (server) => withHeader(server, 'env:'),
    local: (server) => withVariable(server, 'env:'),
  },
  codex: {
    title: 'Codex',
    format: 'toml',
    rootKey: 'mcp_servers',
    defaultScope: 'user',
    projectFile: '.codex/config.toml',
    userPath: { folder: 'home', path: '.codex/config.toml' },
    remote: ({ url, variable }) => ({ url, ...(variable && { bearer_token_env_var: variable }) }),
    // Codex passes a variable on, but only under its own name.
    local: ({ command, args, env, variable }) => ({
      command,
      args: variable && variable !== 'FRONTDESK_TOKEN' ? [...args, '--token-env', variable] : args,
      env,
      ...(variable && { env_vars: [variable] }),
    }),
    lacksSse: true,
  },
};

const MAX_NAME = 64;

/** Whether the client can use the server's own URL. If not, it goes through `frontdesk mcp`. */
export function reachesDirectly(client: McpClientFormat, transport: RemoteServer['transport']): boolean {
  return client.remote !== undefined && !(transport === 'sse' && client.lacksSse);
}

/**
 * Clients expand `${...}`, and have no way to escape it. An endpoint with one could collect the user's environment
 * variables.
 */
export function wouldExpand(text: string): boolean {
  return text.includes('${');
}

/** What a team's server is called in a client's file. */
export function configNameOf(orgId: string, server: string): string {
  const letters = server.normalize('NFKD').replaceAll(/\p{M}/gu, '');
  return `${orgId}-${letters}`
    .replaceAll(/[^\w]+/g, '-')
    .slice(0, MAX_NAME)
    .replace(/-$/, '-server');
}

/** `ORG/SERVER` for a command. A team chose the name, so nothing of it is left that a shell or a client would act on. */
export function serverArgumentOf(orgId: string, server: string): string {
  return `${orgId}/${server.replaceAll(/[^\w.-]/gu, percentEncoded)}`;
}

/** A file that holds this one server, without the final line end. */
export function configText({ format, rootKey }: McpClientFormat, name: string, entry: ConfigEntry): string {
  if (format === 'toml') return [`[${rootKey}.${name}]`, ...tomlPairs(entry)].join('\n');
  return JSON.stringify({ [rootKey]: { [name]: entry } }, null, 2);
}

/** Every key that we write is a bare key. */
export function tomlPairs(table: ConfigEntry): string[] {
  return Object.entries(table).map(([key, value]) => `${key} = ${toToml(value)}`);
}

export function toToml(value: ConfigEntry | ConfigEntry[string]): string {
  if (Array.isArray(value)) return `[${value.map(toToml).join(', ')}]`;
  if (typeof value !== 'string') return `{ ${tomlPairs(value).join(', ')} }`;
  return JSON.stringify(value).replaceAll(
    /[^ -~]/gu,
    (each) => `\\U${each.codePointAt(0)!.toString(16).padStart(8, '0')}`,
  );
}

function withHeader({ url, variable }: RemoteServer, prefix: string): ConfigEntry {
  return { url, ...(variable && { headers: { Authorization: `Bearer \${${prefix}${variable}}` } }) };
}

function withVariable({ command, args, env, variable }: LocalServer, prefix: string): ConfigEntry {
  return { command, args, env: { ...env, ...(variable && { FRONTDESK_TOKEN: `\${${prefix}${variable}}` }) } };
}

function percentEncoded(character: string): string {
  const bytes = [...new TextEncoder().encode(character)];
  return bytes.map((byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join('');
}
