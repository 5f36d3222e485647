import type { Asset, HostedFile, View } from '#manifest';
import type { RenderContext } from './format.js';
import { adaptName } from './names.js';

export const FILES_PREFIX = '/files/';

/** The address of one of a domain's documents. `path` has a leading slash and no escapes. */
export function urlOf({ org_id }: Pick<View, 'org_id'>, context: RenderContext, path: string): string {
  const root = context.isStaticSite ? context.publicUrl : `${context.publicUrl}/domains/${org_id}`;
  return root + path.split('/').map(encodeURIComponent).join('/');
}

/** Where an entry's files are, under `FILES_PREFIX`. They keep their layout, so links between them work. */
export function folderOf({ kind, name }: Pick<Asset, 'kind' | 'name'>): string {
  return `${kind}/${adaptName(name)}/`;
}

export function fileUrl(
  view: Pick<View, 'org_id'>,
  context: RenderContext,
  asset: Asset,
  file: Pick<HostedFile, 'path'>,
): string {
  return urlOf(view, context, FILES_PREFIX + folderOf(asset) + file.path);
}
