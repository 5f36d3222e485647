import { hash } from 'node:crypto';
import type { HostedFile } from './content.js';
import type { Asset, Entry, Manifest } from './manifest.js';

/** Files' bytes, by digest. */
export type Blobs = ReadonlyMap<string, Uint8Array>;

/** Files' text as `decodeText` reads it, by digest. */
export type Texts = Readonly<Record<string, string>>;

const MAX_PATH_LENGTH = 1024;

export function digestOf(bytes: Uint8Array): string {
  return `sha256:${hash('sha256', bytes)}`;
}

/** Whether a path stays inside the folder that it is written to, on every system. */
export function isHostablePath(path: string): boolean {
  if (path.length > MAX_PATH_LENGTH || !path.isWellFormed() || /[\p{Cc}\p{Zl}\p{Zp}\\]|^[a-z]:/iu.test(path))
    return false;
  return path.split('/').every((segment) => !/^(?:[. ]*|\.git[. ]*|git~1)$/i.test(segment));
}

export function isAsset(entry: Entry): entry is Asset {
  return entry.kind !== 'server' && entry.kind !== 'other';
}

export function mainFileOf({ files }: Pick<Asset, 'files'>): HostedFile | undefined {
  return files?.find((file) => file.main);
}

/** The files that the team sent. */
export function sentFilesOf(manifest: Manifest): HostedFile[] {
  return manifest.entries.filter(isAsset).flatMap((asset) => asset.files ?? []);
}

/** The files that the team sent, and those generated from them. */
export function storedFilesOf(manifest: Manifest): HostedFile[] {
  return [...sentFilesOf(manifest), ...manifest.entries.filter(isAsset).flatMap(madeFilesOf)];
}

function madeFilesOf({ content }: Asset): HostedFile[] {
  if (content?.type === 'api') return content.versions.map((version) => version.resolved);
  return content?.type === 'instructions' && content.archive ? [content.archive] : [];
}

/** The files that are searched and rendered, and whose text therefore stays in memory. */
export function textFilesOf({ content, files = [] }: Asset): HostedFile[] {
  if (content?.type === 'instructions') return files.filter((file) => file.main);
  if (content?.type === 'package') return files.filter((file) => file.path === content.readme);
  const pages = new Set(content?.type === 'docs' ? content.pages.map((page) => page.path) : []);
  return files.filter((file) => pages.has(file.path));
}
