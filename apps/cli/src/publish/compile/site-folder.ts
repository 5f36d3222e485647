import { lstatSync, mkdirSync, readFileSync, realpathSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { CliError } from '../../shared/failure.js';
import { fileError } from '../../shared/files.js';

/** The folder of a static site. Paths have a leading slash, and none is followed out of it through a symlink. */
export class SiteFolder {
  readonly #root: string;

  /** `name` is as the user gave it. It may itself be a symlink. */
  constructor(
    cwd: string,
    readonly name: string,
  ) {
    try {
      mkdirSync(resolve(cwd, name), { recursive: true });
      this.#root = realpathSync(resolve(cwd, name));
    } catch (error) {
      throw fileError('write', name, error);
    }
  }

  /** Undefined if nothing is there, and null if it is not a plain file. */
  read(path: string): Buffer | null | undefined {
    return this.#at(path, (file) => {
      const found = lstatSync(file, { throwIfNoEntry: false });
      return found && (found.isFile() ? readFileSync(file) : null);
    });
  }

  write(path: string, body: string | Uint8Array): void {
    this.#at(path, (file) => {
      mkdirSync(dirname(file), { recursive: true });
      // Removed first, so that a link in its place is replaced and not written through.
      rmSync(file, { force: true });
      writeFileSync(file, body, { flag: 'wx' });
    });
  }

  /** Removes a file, and any folders that it leaves empty, since their names would reveal entries. */
  remove(path: string): void {
    this.#at(path, (file) => {
      if (lstatSync(file, { throwIfNoEntry: false })?.isDirectory() !== false) return;
      rmSync(file);
      let folder = dirname(file);
      while (folder !== this.#root && removeIfEmpty(folder)) folder = dirname(folder);
    });
  }

  #at<T>(path: string, act: (file: string) => T): T {
    const file = join(this.#root, path);
    try {
      this.#refuseEscapingLink(dirname(file));
      return act(file);
    } catch (error) {
      throw error instanceof CliError ? error : fileError('write', join(this.name, path), error);
    }
  }

  #refuseEscapingLink(folder: string): void {
    if (folder === this.#root) return;
    this.#refuseEscapingLink(dirname(folder));
    if (!lstatSync(folder, { throwIfNoEntry: false })?.isSymbolicLink()) return;
    if ((realpathSync(folder) + sep).startsWith(this.#root + sep)) return;
    const link = join(this.name, relative(this.#root, folder));
    throw new CliError('file_unwritable', `Cannot write to ${link}: it is a symlink that leads out of ${this.name}.`);
  }
}

function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
    return true;
  } catch {
    return false;
  }
}
