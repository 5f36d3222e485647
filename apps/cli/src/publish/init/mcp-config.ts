import { isUtf8 } from 'node:buffer';
import { readJson } from '#content';
import { decodeText, LIMITS } from '#manifest';
import { isObject } from '#manifest/values';
import { CliError } from '../../shared/failure.js';
import { displayName, readInput } from '../../shared/files.js';
import type { Context } from '../../shared/terminal/context.js';
import { shareableEndpoint } from './endpoint.js';
import { type Fields, type ImportedServer, NO_URL, NOT_COPIED } from './imported.js';
import { importServerJson, isServerJson } from './server-json.js';

const STRING = String.raw`"(?:[^"\\\n]|\\.)*"`;
const STRING_OR_COMMENT = new RegExp(String.raw`${STRING}|//.*|/\*[^]*?(?:\*/|$)`, 'g');
const STRING_OR_FINAL_COMMA = new RegExp(String.raw`${STRING}|,(?=\s*[}\]])`, 'g');

/** Reads the servers of a `.mcp.json`, of an editor's file of the same shape, or of a `server.json`. */
export async function readMcpConfig({ io, output }: Context, path: string): Promise<ImportedServer[]> {
  const refuse = (cause: string): CliError =>
    new CliError('mcp_config_invalid', `Cannot import ${displayName(path)}: ${cause}.`);
  const bytes = await readInput(io, path, LIMITS.manifestBytes);
  if (bytes.length > LIMITS.manifestBytes) throw refuse(`it is larger than ${LIMITS.manifestBytes / 2 ** 20} MiB`);

  // JSON in UTF-16 always has zero bytes.
  if (!isUtf8(bytes) && !bytes.includes(0)) {
    output.note(`warning: ${displayName(path)} is not UTF-8, so it is read as Windows-1252. Check the names.`);
  }

  const config = parseJson(decodeText(bytes), refuse);
  const maps = isObject(config) ? [config.mcpServers, config.servers].filter(isObject) : [];
  if (maps.length === 0 && isServerJson(config)) return [importServerJson(config)];
  if (maps.length === 0) throw refuse('it has no "mcpServers" or "servers" map, and is not an MCP server.json');
  return maps
    .flatMap((map) => Object.entries(map))
    .map(([key, server]) => importServer(key, isObject(server) ? server : {}));
}

/** Editors allow comments and final commas here. They are blanked, so that positions stay true. */
function parseJson(text: string, refuse: (cause: string) => CliError): unknown {
  const blank = (match: string): string => (match.startsWith('"') ? match : match.replace(/[^\n]/g, ' '));
  const data = readJson(text.replace(STRING_OR_COMMENT, blank).replace(STRING_OR_FINAL_COMMA, blank));
  if ('value' in data) return data.value;
  const cause = data.problem.code === 'too_large' ? 'it is nested too deeply' : 'it is not valid JSON';
  throw refuse(`${cause} at line ${text.slice(0, data.at).split('\n').length}`);
}

function importServer(name: string, server: Fields): ImportedServer {
  const url = [server.url, server.serverUrl, server.httpUrl].find((value) => typeof value === 'string');
  if (url === undefined) return { name, remarks: [NO_URL] };

  const { endpoint, remark } = shareableEndpoint(url);
  const remarks = remark ? [remark] : [];
  const hasCredentials = [server.headers, server.oauth].some(
    (value) => isObject(value) && Object.keys(value).length > 0,
  );
  if (hasCredentials) remarks.push(NOT_COPIED);
  return { name, endpoint, remarks };
}
