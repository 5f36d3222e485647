import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { CliError, UsageError } from '../../shared/failure.js';
import { gitEnvironment } from '../../shared/git/git.js';
import type { Io } from '../../shared/io.js';

export interface BranchCommit {
  branch: string;
  /** Where a new branch starts. The default is HEAD. */
  base?: string;
  /** By path from the top of the repository. */
  files: Map<string, string>;
  subject: string;
}

/** Commits the files that the branch lacks. It uses a temporary git index, so the user's checkout is never touched. */
export function addToBranch(io: Io, request: BranchCommit): { added: string[]; commit?: string } {
  const scratch = mkdtempSync(join(tmpdir(), 'frontdesk-export-'));
  try {
    return new BranchWriter(io, scratch).add(request);
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
}

class BranchWriter {
  constructor(
    private readonly io: Io,
    private readonly scratch: string,
  ) {}

  add({ branch, base, files, subject }: BranchCommit): { added: string[]; commit?: string } {
    const ref = this.refOf(branch);
    const tip = this.commitAt(ref);
    const parent = tip ?? this.commitAt(base ?? 'HEAD');
    if (parent === undefined && base !== undefined) throw new UsageError(`--base names no commit: ${base}`);

    if (parent) this.git(['read-tree', parent]);
    const present = new Set(this.git(['ls-files', '-z', '--full-name', '--', ':/']).split('\0'));
    const added = [...files.keys()].filter((path) => !present.has(path));
    if (added.length === 0) return { added, commit: tip };
    // Refuse a file that is where a folder must go, since git would silently replace it.
    const obstacle = added.flatMap(foldersOf).find((folder) => present.has(folder));
    if (obstacle) throw new CliError('git_failed', `${obstacle} is a file in the repository, and must be a folder.`);

    const blobs = this.store(added.map((path) => files.get(path)!));
    this.git(['update-index', '--index-info'], added.map((path, at) => `100644 ${blobs[at]}\t${path}\n`).join(''));
    const commit = this.git(
      ['commit-tree', this.git(['write-tree']), ...(parent ? ['-p', parent] : [])],
      `${subject}\n`,
    );
    // Passing the old value makes this fail if the branch has moved meanwhile.
    this.git(['update-ref', ref, commit, tip ?? '']);
    return { added, commit };
  }

  private refOf(branch: string): string {
    const ref = `refs/heads/${branch}`;
    const worktrees = this.git(['worktree', 'list', '--porcelain']).split('\n');
    if (branch === 'HEAD' || branch.startsWith('-') || this.run(['check-ref-format', ref]).status !== 0) {
      throw new UsageError(`Git does not allow this branch name: ${branch}`);
    }
    if (worktrees.includes(`branch ${ref}`)) {
      throw new CliError('git_failed', `${branch} is checked out. Switch away from it, or name another with --branch.`);
    }
    return ref;
  }

  private commitAt(name: string): string | undefined {
    const { status, stdout } = this.run(['rev-parse', '--quiet', '--verify', '--end-of-options', `${name}^{commit}`]);
    return status === 0 ? stdout.trim() : undefined;
  }

  private store(texts: string[]): string[] {
    const paths = texts.map((text, at) => {
      const path = join(this.scratch, `${at}.json`);
      writeFileSync(path, text);
      return `${path}\n`;
    });
    return this.git(['hash-object', '-w', '--no-filters', '--stdin-paths'], paths.join('')).split('\n');
  }

  private git(args: string[], input?: string): string {
    const { status, stdout, stderr } = this.run(args, input);
    if (status !== 0) throw new CliError('git_failed', `git ${args[0]} failed: ${stderr.trim().split('\n').at(-1)}`);
    return stdout.replace(/\n$/, '');
  }

  private run(args: string[], input?: string): { status: number | null; stdout: string; stderr: string } {
    const env = { ...gitEnvironment(this.io.env), GIT_INDEX_FILE: join(this.scratch, 'index') };
    const result = spawnSync('git', args, { cwd: this.io.cwd, env, input, encoding: 'utf8', maxBuffer: 2 ** 28 });
    if (result.error && result.status === null)
      throw new CliError('git_failed', `Cannot run git: ${result.error.message}`);
    return result;
  }
}

function foldersOf(path: string): string[] {
  return [...path.matchAll(/\//g)].map(({ index }) => path.slice(0, index));
}
