import { type Format, FORMATS } from '#formats';

export interface DocumentPath {
  format: Format;
  /** Set when the path names the domain; otherwise the host does. */
  orgId?: string;
}

const AT_HOST = new Map<string, DocumentPath>(FORMATS.map((format) => [format.path, { format }]));

export const HOST_ROUTES = FORMATS.map((format) => format.path);
export const DOMAIN_ROUTES = FORMATS.map((format) => `/domains/:org_id${format.path}`);

export function parseDocumentPath(url: string): DocumentPath | undefined {
  const plain = AT_HOST.get(url);
  if (plain) return plain;
  const [, orgId, path = ''] = /^(?:\/domains\/([^/?]+))?(\/[^?]*)/.exec(url) ?? [];
  const found = AT_HOST.get(path);
  return found && { format: found.format, orgId };
}
