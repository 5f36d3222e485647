import { execFile } from 'node:child_process';
import { realpath } from 'node:fs/promises';
import { basename, dirname } from 'node:path';
import { promisify } from 'node:util';
import type { PublishQuery } from '#client';
import type { Environment } from '../io.js';

const MAX_ANCESTORS = 30;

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

async function git(cwd: string, env: Environment, args: string[]): Promise<string> {
  // A git hook sets these for its own repository, which need not be the one that holds the file.
  const own = { ...env, GIT_DIR: undefined, GIT_WORK_TREE: undefined, GIT_INDEX_FILE: undefined };
  const flags = ['--no-optional-locks', '--literal-pathspecs'];
  return (await promisify(execFile)('git', [...flags, ...args], { cwd, env: own, timeout: 30_000 })).stdout;
}
