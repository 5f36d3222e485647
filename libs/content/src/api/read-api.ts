import type { Api } from '#manifest';
import type { EntryFiles } from '../entry-files.js';

export function readApi(_entry: EntryFiles): Api | undefined {
  return undefined;
}
