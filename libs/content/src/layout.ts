import { type HostedFile, quote } from '#manifest';
import type { EntryFiles } from './entry-files.js';

/** Whether the files can be read, and can all be written to one folder even where case does not count. */
export function checkLayout(entry: EntryFiles): boolean {
  const { asset, files, mains } = entry;
  const isCountRight = asset.kind === 'doc' || mains.length === 1 || (asset.kind === 'api' && mains.length > 1);
  if (!isCountRight) {
    const message = `This entry has ${mains.length} main files.`;
    entry.error(files[0]!, 0, { code: 'invalid_bundle', message, fix: 'Mark the one that it names with "main".' });
    return false;
  }

  const byPath = new Map<string, HostedFile>();
  // Backwards, so that the first file of a name is the one that stays.
  for (const file of files.toReversed()) byPath.set(caseFolded(file.path), file);
  return files.every((file) => {
    const segments = caseFolded(file.path).split('/');
    const clashing = segments
      .map((_, index) => byPath.get(segments.slice(0, index + 1).join('/')))
      .find((other) => other && other !== file);
    if (!clashing) return true;
    const message = `This file cannot be stored beside ${quote(clashing.path)} where case does not count.`;
    entry.error(file, 0, { code: 'path_clash', message, fix: 'Rename one of them.' });
    return false;
  });
}

function caseFolded(path: string): string {
  return path.normalize('NFC').toLowerCase();
}
