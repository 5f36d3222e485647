import type { Instructions } from '#manifest';
import type { EntryFiles } from '../entry-files.js';

export function readInstructions(_entry: EntryFiles): Instructions | undefined {
  return undefined;
}
