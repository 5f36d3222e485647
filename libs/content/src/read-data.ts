import type { HostedFile } from '#manifest';
import { type Data, tooLarge, Unreadable } from './data/data.js';
import type { EntryFiles } from './entry-files.js';

/** What `read` makes of a file that is no larger than `mebibytes`, or else undefined and an error. */
export function readData(
  entry: EntryFiles,
  file: HostedFile,
  read: (text: string) => Data | Unreadable,
  mebibytes: number,
): Data | undefined {
  const data = file.size > mebibytes * 2 ** 20 ? tooLarge('This file', `${mebibytes} MiB`) : read(entry.text(file));
  if (!(data instanceof Unreadable)) return data;
  entry.error(file, data.at, data.problem);
  return undefined;
}
