import type { Docs } from '#manifest';
import type { EntryFiles } from '../entry-files.js';

export function readDocs(_entry: EntryFiles): Docs | undefined {
  return undefined;
}
