import { existsSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { join } from 'node:path';
import { repositoryId } from '../git/git-source.js';
import { git, gitList } from '../git/git.js';
import type { Environment } from '../io.js';
import { Ignored } from './ignored.js';
import { isWithin, pathAndParents } from './paths.js';

/** A tree that files may be read from. Its paths are real ones. */
export interface Repository {
  root: string;
  /** The manifest's folder, or the root of a fetched repository. */
  home: string;
  isGit: boolean;
  isFetched: boolean;
  /** The addresses that it is known by, as `repositoryId` writes them. */
  ids: string[];
  ignored: Pick<Ignored, 'has'>;
}

/** The git repository around a folder, or else the folder itself. */
export async function repositoryAround(folder: string, env: Environment): Promise<Repository> {
  const home = await realpath(folder);
  const top = await topLevel(home, env);
  const root = top ?? home;
  const remotes = top && gitList(root, env, ['config', '-z', '--get-regexp', String.raw`^remote\..*\.url$`]);
  const ids = (remotes || []).map((record) => repositoryId(record.slice(record.indexOf('\n') + 1)));
  return { root, home, isGit: top !== undefined, isFetched: false, ids, ignored: new Ignored(root, env, home) };
}

async function topLevel(folder: string, env: Environment): Promise<string | undefined> {
  try {
    const top = await realpath((await git(folder, env, ['rev-parse', '--show-toplevel'])).replace(/\n$/, ''));
    return isWithin(top, folder) ? top : undefined;
  } catch (error) {
    // CI images often lack git, or run as a user whom it does not trust. The checkout is a repository all the same.
    const isUnusable = (error as NodeJS.ErrnoException).code === 'ENOENT' || String(error).includes('safe.directory');
    return isUnusable ? [...pathAndParents(folder)].find((each) => existsSync(join(each, '.git'))) : undefined;
  }
}
