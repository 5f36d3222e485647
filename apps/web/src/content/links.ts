import { idOf } from '../ids.js';
import { capabilityPath, withQuery } from '../paths.js';
import { percentDecoded } from '../schema/shape.js';

/** The file that a text comes from. */
export interface Source {
  orgId: string;
  kind: string;
  entry: string;
  /** Its path within the entry. */
  file: string;
  /** The ids of its sections, if it is a page. */
  sections?: string[];
}

export const PAGE = /\.(?:md|mdx|markdown)$/i;
const BINARY = /\.(?:png|jpe?g|gif|webp|avif|ico|pdf|zip|gz|tgz|mp4|webm)$/i;

export function pageId(orgId: string, entry: string, file: string): string {
  return idOf('page', orgId, entry, file.replaceAll(/[%#]/g, encodeURIComponent));
}

export function filePath(entryId: string, file: string): string {
  return withQuery('/capability', { id: entryId, file });
}

/** Where a relative link leads in the catalog. Undefined if it leaves the entry, or names nothing that can be read. */
export function linkPath(href: string, { orgId, kind, entry, file, sections }: Source): string | undefined {
  const [, target = '', anchor] = /^([^?#]*)[^#]*(?:#(.*))?$/s.exec(href)!;
  const path = target === '' ? file : resolved(file, percentDecoded(target));
  if (path === undefined || BINARY.test(path)) return undefined;
  if (path === file) {
    const section = sections?.find((id) => id.endsWith(`#${percentDecoded(anchor ?? '')}`));
    return section && capabilityPath(section);
  }
  if (kind === 'doc' && PAGE.test(path)) return capabilityPath(pageId(orgId, entry, path));
  // A site generator's link, such as `../setup/`, names no file. Nor is anything but a package's README uploaded.
  return /\.\w+$/.test(path) && kind !== 'package' ? filePath(idOf(kind, orgId, entry), path) : undefined;
}

function resolved(file: string, target: string): string | undefined {
  if (target.startsWith('/')) return undefined;
  const segments = file.split('/').slice(0, -1);
  for (const segment of target.split('/')) {
    if (segment !== '..' && segment !== '.') segments.push(segment);
    else if (segment === '..' && segments.pop() === undefined) return undefined;
  }
  return segments.join('/');
}
