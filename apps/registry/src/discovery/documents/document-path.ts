import type { IncomingMessage } from 'node:http';
import { type Format, FORMAT_FOLDERS, type FormatFolder, FORMATS } from '#formats';

export interface DocumentPath {
  format: Format | FormatFolder;
  /** Set when the path names the domain; otherwise the host does. */
  orgId?: string;
  /** Which of the format's documents this is: its name in a folder, or the query parameters that the format reads. */
  variant: string;
  /** Whether it was asked for at one of the format's former paths. */
  hasMoved: boolean;
  /** Set by `negotiated`, for a format that reads a request header. */
  choice?: string;
}

const BY_PATH = '/domains/';

const AT_HOST = new Map<string, DocumentPath>(
  FORMATS.flatMap((format) =>
    [format.path, ...(format.formerPaths ?? [])].map(
      (path) => [path, { format, orgId: undefined, variant: '', hasMoved: path !== format.path }] as const,
    ),
  ),
);

export const HOST_ROUTES = [...AT_HOST.keys()];
export const DOMAIN_ROUTES = HOST_ROUTES.map((path) => `${BY_PATH}:org_id${path}`);
export const HOST_FOLDER_ROUTES = FORMAT_FOLDERS.filter(({ atTeamHost }) => atTeamHost).map(
  ({ prefix }) => `${prefix}*`,
);
export const DOMAIN_FOLDER_ROUTES = FORMAT_FOLDERS.map(({ prefix }) => `${BY_PATH}:org_id${prefix}*`);

/** Every GET passes through here, so it never throws, and returns at once for the API's paths. */
export function parseDocumentPath(url: string): DocumentPath | undefined {
  const plain = AT_HOST.get(url);
  if (plain || url.startsWith('/v1/')) return plain;
  const [, orgId, path = '', query = ''] = /^(?:\/domains\/([^/?]+))?(\/[^?]*)(.*)/.exec(url) ?? [];
  const found = AT_HOST.get(path);
  if (found) return { format: found.format, orgId, variant: parametersIn(query, found), hasMoved: found.hasMoved };

  const folder = FORMAT_FOLDERS.find(({ prefix }) => path.startsWith(prefix));
  if (!folder || (orgId === undefined && !folder.atTeamHost)) return undefined;
  const name = unescaped(path.slice(folder.prefix.length));
  return name === undefined ? undefined : { format: folder, orgId, variant: name, hasMoved: false };
}

export function negotiated(path: DocumentPath, { headers }: IncomingMessage): DocumentPath {
  const { negotiation } = path.format;
  if (!negotiation) return path;
  return { ...path, choice: negotiation.choose(String(headers[negotiation.header.toLowerCase()] ?? '')) };
}

export function pathOf(format: Format | FormatFolder): string {
  return 'path' in format ? format.path : format.prefix;
}

/** Keeps only the parameters that the format reads, in one order, so that a cache buster makes no new cache entry. */
function parametersIn(query: string, { format }: DocumentPath): string {
  if (query === '' || !('path' in format) || !format.parameters) return '';
  const given = new URLSearchParams(query);
  const read = format.parameters.flatMap((name) => given.getAll(name).map((value): [string, string] => [name, value]));
  return new URLSearchParams(read).toString();
}

function unescaped(name: string): string | undefined {
  try {
    return decodeURIComponent(name);
  } catch {
    return undefined;
  }
}
