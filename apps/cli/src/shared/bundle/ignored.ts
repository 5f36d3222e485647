import { existsSync, lstatSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import ignore, { type Ignore } from 'ignore';
import { gitList } from '../git/git.js';
import type { Environment } from '../io.js';
import { pathFrom } from './paths.js';

/** Whether a path is ignored, given that its folder is not. */
type IgnoreTest = (path: string, isFolder: boolean) => boolean;

interface Folder {
  isIgnored: boolean;
  /** Git's answer, or else one for each `.gitignore` on the way here, nearest first. */
  rules: IgnoreTest | { folder: string; patterns: Ignore }[];
}

/** What git ignores under a root. Git is asked once for each repository there; without it, `.gitignore` files are read. */
export class Ignored {
  readonly #folders = new Map<string, Folder>();

  /**
   * `home` is the manifest's folder. It may itself be ignored: publishing from such a folder, as the demo does, is
   * taken as deliberate.
   */
  constructor(
    private readonly root: string,
    private readonly env: Environment,
    private readonly home = root,
  ) {}

  /** `path` must be within the root. */
  has(path: string, isFolder: boolean): boolean {
    if (path === this.root || path === this.home) return false;
    return this.#test(path, isFolder);
  }

  #test(path: string, isFolder: boolean): boolean {
    const { isIgnored, rules } = this.#folder(dirname(path));
    if (isIgnored) return true;
    if (!Array.isArray(rules)) return rules(path, isFolder);
    for (const { folder, patterns } of rules) {
      const { ignored, unignored } = patterns.test(pathFrom(folder, path) + (isFolder ? '/' : ''));
      if (ignored || unignored) return ignored;
    }
    return false;
  }

  #folder(path: string): Folder {
    let folder = this.#folders.get(path);
    if (!folder) this.#folders.set(path, (folder = this.#read(path)));
    return folder;
  }

  #read(path: string): Folder {
    const isIgnored = path !== this.root && this.#test(path, true);
    if (isIgnored && path !== this.home) return { isIgnored, rules: [] };
    const above = isIgnored || path === this.root ? [] : this.#folder(dirname(path)).rules;
    // A submodule has rules of its own, which the repository around it does not apply.
    const asked = existsSync(join(path, '.git')) ? this.#askGit(path) : undefined;
    return { isIgnored: false, rules: asked ?? (Array.isArray(above) ? [...patternsIn(path), ...above] : above) };
  }

  #askGit(top: string): IgnoreTest | undefined {
    const args = ['ls-files', '-z', '--others', '--ignored', '--exclude-standard', '--directory'];
    const listed = gitList(top, this.env, args);
    const paths = new Set(listed?.map((path) => path.replace(/\/$/, '').normalize()));
    return listed && ((path) => paths.has(pathFrom(top, path).normalize()));
  }
}

function patternsIn(folder: string): { folder: string; patterns: Ignore }[] {
  const file = join(folder, '.gitignore');
  try {
    // Like git, this follows no link.
    if (!lstatSync(file).isFile()) return [];
    return [
      { folder, patterns: ignore({ ignorecase: false, allowRelativePaths: true }).add(readFileSync(file, 'utf8')) },
    ];
  } catch {
    return [];
  }
}
