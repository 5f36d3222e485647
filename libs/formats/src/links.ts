import { type Asset, type HostedFile, mainFileOf, type View } from '#manifest';
import type { RenderContext } from './format.js';
import { adaptName } from './names.js';

export const FILES_PREFIX = '/files/';
export const LLMS_PATH = '/llms.txt';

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

/** The file that stands for an entry: its main one, which for an API is the newest spec. Docs have none. */
export function leadFileOf(asset: Asset): HostedFile | undefined {
  const spec = asset.content?.type === 'api' ? asset.content.versions[0]?.spec : undefined;
  return asset.files?.find((file) => file.path === spec) ?? mainFileOf(asset);
}
