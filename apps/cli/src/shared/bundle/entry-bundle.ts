import { dirname } from 'node:path';
import { type Asset, digestOf, type HostedFile, isHostablePath } from '#manifest';
import { isWithin, pathFrom } from './paths.js';
import { pickSource } from './pick-source.js';
import type { Picked, Picker } from './picker.js';
import { REASONS } from './problems.js';
import type { Repository } from './repository.js';

/** A file with its place in the entry, and where it came from. */
export interface BundledFile {
  hosted: HostedFile;
  picked: Picked;
  picker: Picker;
}

interface Group {
  /** By path. */
  files: Map<string, Picked>;
  pickers: Map<string, Picker>;
  folder?: string;
}

/** The files of one entry. An API has a source for each version, and these may lie in several repositories. */
export class EntryBundle {
  readonly #groups = new Map<Repository, Group>();

  constructor(private readonly kind: Asset['kind']) {}

  /** Returns the real path of the folder, if the source takes one whole. */
  add(picker: Picker, path: string, version?: string): string | undefined {
    const group: Group = this.#groups.get(picker.repository) ?? { files: new Map(), pickers: new Map() };
    if (group.files.get(path)?.main) {
      const message = 'This spec is listed twice, and is published only as its first version.';
      return picker.reporter.warn({ code: 'duplicate_spec', message, fix: 'Give each version a file of its own.' });
    }
    const { files, folder } = pickSource(picker, path, group.files);
    for (const file of files) {
      group.files.set(file.path, file.main ? { ...file, version } : file);
      group.pickers.set(file.path, picker);
    }
    group.folder = folder?.path;
    if (files.length > 0) this.#groups.set(picker.repository, group);
    return folder?.real;
  }

  files(): BundledFile[] {
    const all = [...this.#groups.values()].flatMap(({ files, pickers, folder }, index, groups) => {
      const base = folder ?? commonFolder([...files.keys()]);
      const prefix = groups.length > 1 ? `${index + 1}/` : '';
      return [...files.values()].map((picked) => ({
        hosted: this.#describe(picked, prefix + pathFrom(base, picked.path)),
        picked,
        picker: pickers.get(picked.path)!,
      }));
    });
    const odd = all.find(({ hosted }) => !isHostablePath(hosted.path));
    odd?.picker.leaveOut(odd.picked.path, REASONS.oddName, true);
    return odd ? [] : all;
  }

  #describe({ bytes, stats, main, version }: Picked, path: string): HostedFile {
    // Only a skill's files keep their executable bit, since some mounts mark every file as executable.
    const executable = (this.kind === 'skill' && !main && (stats.mode & 0o100) !== 0) || undefined;
    return { path, digest: digestOf(bytes), size: bytes.length, main, version, executable };
  }
}

function commonFolder(paths: string[]): string {
  let folder = dirname(paths[0]!);
  for (const path of paths) while (!isWithin(folder, path)) folder = dirname(folder);
  return folder;
}
