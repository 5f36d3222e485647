import { execFile, spawnSync } from 'node:child_process';
import { realpath } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { promisify } from 'node:util';
import type { PublishQuery } from '#client';
import type { Environment } from '../io.js';

const MAX_ANCESTORS = 30;
const FLAGS = ['--no-optional-locks', '--literal-pathspecs'];

export type CommitFacts = Partial<Pick<PublishQuery, 'commit' | 'committed_at' | 'ancestor'>>;

export interface Provenance {
  facts?: CommitFacts;
  /** Why a file in a repository has no commit. */
  reason?: string;
}

/** The checked-out commit, if the file is exactly as that commit has it. */
export async function commitOfFile(path: string, env: Environment): Promise<Provenance> {
  try {
    const file = await realpath(path);
    const folder = dirname(file);
    const status = await git(folder, env, ['status', '--porcelain', '--ignored', '-uall', '--', basename(file)]);
    if (/^[?!]/.test(status)) return { reason: 'git does not track the file' };
    if (status !== '') return { reason: 'the file has uncommitted changes' };
    return { facts: await describeCommit(folder, env, 'HEAD') };
  } catch (error) {
    // No git and no repository are both normal. This one is common in CI containers, and the user can mend it.
    const isDistrusted = String(error).includes('safe.directory');
    return { reason: isDistrusted ? 'git does not trust the folder (see its safe.directory setting)' : undefined };
  }
}

/** Undefined if git does not know the commit. */
export async function describeCommit(folder: string, env: Environment, name: string): Promise<CommitFacts | undefined> {
  try {
    const history = await git(folder, env, ['rev-list', `--max-count=${MAX_ANCESTORS + 1}`, name, '--']);
    const [commit = '', ...older] = history.trim().split('\n');
    // A shallow clone hides the parents from rev-list, but the commit object still names them.
    const [header = ''] = (await git(folder, env, ['cat-file', 'commit', commit])).split('\n\n');
    const parents = header.match(/(?<=^parent )\w+$/gm) ?? [];
    const seconds = Number(/^committer .* (\d+) [+-]\d+$/m.exec(header)?.[1]);
    return {
      commit,
      committed_at: new Date(seconds * 1000).toISOString(),
      ancestor: [...new Set([...parents, ...older])].slice(0, MAX_ANCESTORS),
    };
  } catch {
    return undefined;
  }
}

/** The paths from the top of the repository that differ from its commit. Undefined if git cannot say. */
export function uncommittedPaths(root: string, env: Environment): { path: string; isDeleted: boolean }[] | undefined {
  return gitList(root, env, ['status', '--porcelain', '-z', '-uall', '--no-renames'])?.map((line) => ({
    path: line.slice(3).replace(/\/$/, ''),
    isDeleted: line.slice(0, 2).includes('D'),
  }));
}

/** The records that a command with `-z` prints. Undefined if it fails. */
export function gitList(cwd: string, env: Environment, args: string[]): string[] | undefined {
  const options = { cwd, env: gitEnvironment(env), timeout: 120_000, maxBuffer: 2 ** 28 };
  const { status, stdout } = spawnSync('git', [...FLAGS, ...args], options);
  return status === 0 ? stdout.toString().split('\0').slice(0, -1) : undefined;
}

export async function git(cwd: string, env: Environment, args: string[]): Promise<string> {
  const options = { cwd, env: gitEnvironment(env), timeout: 30_000 };
  return (await promisify(execFile)('git', [...FLAGS, ...args], options)).stdout;
}

/** Unsets the variables that a git hook sets for its own repository, which need not be the one that holds the file. */
export function gitEnvironment(env: Environment): Environment {
  return { ...env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined, LC_ALL: 'C' };
}
