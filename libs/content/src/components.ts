import type { Components } from '#manifest';
import type { EntryFiles } from './entry-files.js';

export function readComponents(_entry: EntryFiles): Components | undefined {
  return undefined;
}
