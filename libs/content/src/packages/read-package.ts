import type { Package } from '#manifest';
import type { EntryFiles } from '../entry-files.js';

export function readPackage(_entry: EntryFiles): Package | undefined {
  return undefined;
}
