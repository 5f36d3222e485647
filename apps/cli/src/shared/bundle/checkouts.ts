import { mkdir, mkdtemp, realpath, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type GitSource, MAX_REF_SEGMENTS, parseGitSource } from '../git/git-source.js';
import { FetchError, jobCredentials, remoteGit } from '../git/remote-git.js';
import type { Environment } from '../io.js';
import type { FaultReporter } from './fault-reporter.js';
import { withoutFiles } from './problems.js';
import type { Repository } from './repository.js';

export interface Place {
  repository: Repository;
  path: string;
}

interface Remote {
  /** Object ids, by the ref's full name. */
  refs: Map<string, string>;
  /** The settings with which the server let git in. */
  credentials: string[];
}

const COMMIT_ID = /^(?:[0-9a-f]{40}|[0-9a-f]{64})$/i;
const NOT_GIT = withoutFiles('it is not the address of a git repository', 'It stays a link.');

/** Shallow copies of remote repositories in a temporary folder, one for each repository and ref. */
export class Checkouts {
  #folder?: string;
  // Promises, so that a failure is remembered too.
  readonly #remotes = new Map<string, Promise<Remote>>();
  readonly #checkouts = new Map<string, Promise<Repository>>();

  constructor(private readonly env: Environment) {}

  async open(address: string, reporter: FaultReporter): Promise<Place | undefined> {
    const source = parseGitSource(address);
    if (!source) return reporter.warn(NOT_GIT);
    try {
      this.#folder ??= await realpath(await mkdtemp(join(tmpdir(), 'frontdesk-sources-')));
      const remote = await once(this.#remotes, source.url, () => this.#list(source.url));
      const { ref, path } = resolveRef(source, remote.refs);
      const repository = await once(this.#checkouts, `${source.url} ${ref}`, () => this.#fetch(source, ref, remote));
      return { repository, path: join(repository.root, path, '.').replace(/[/\\]$/, '') };
    } catch (error) {
      if (!(error instanceof FetchError)) throw error;
      const fix = 'Check the address, and that git can read the repository here without asking.';
      return reporter.error({ code: 'fetch_failed', message: `Cannot fetch ${source.id}: ${error.message}.`, fix });
    }
  }

  async remove(): Promise<void> {
    if (this.#folder) await rm(this.#folder, { recursive: true, force: true });
  }

  async #list(url: string): Promise<Remote> {
    const list = async (credentials: string[]): Promise<Remote> => {
      const args = [...credentials, 'ls-remote', '--', url, 'HEAD', 'refs/heads/*', 'refs/tags/*'];
      const lines = (await remoteGit(this.#folder!, this.env, args)).split('\n').filter(Boolean);
      return { credentials, refs: new Map(lines.map((line) => line.split('\t').toReversed() as [string, string])) };
    };
    // Git's own configuration goes first, since a job's token reaches few repositories.
    const job = jobCredentials(url, this.env);
    return job ? list([]).catch(() => list(job)) : list([]);
  }

  async #fetch({ url, id }: GitSource, ref: string, { credentials, refs }: Remote): Promise<Repository> {
    const root = await mkdtemp(join(this.#folder!, 'repository-'));
    const git = (...args: string[]): Promise<string> => remoteGit(root, this.env, args);
    const isSha256 = refs.values().next().value?.length === 64;
    await git('init', '--quiet', '--template=', ...(isSha256 ? ['--object-format=sha256'] : []));
    // The bytes as committed: no filter runs, and no line ending changes.
    await mkdir(join(root, '.git/info'), { recursive: true });
    await writeFile(join(root, '.git/info/attributes'), '* -filter -text -ident -working-tree-encoding\n');
    await git(...credentials, 'fetch', '--quiet', '--depth=1', '--no-tags', '--no-recurse-submodules', '--', url, ref);
    await git('checkout', '--quiet', '--no-recurse-submodules', '--detach', 'FETCH_HEAD');
    // Every file is tracked, so git ignores none.
    return { root, home: root, isGit: true, isFetched: true, ids: [id], ignored: { has: () => false } };
  }
}

function resolveRef({ ref, path }: GitSource, refs: Map<string, string>): { ref: string; path: string } {
  const segments = path.split('/');
  const splits = segments.slice(0, MAX_REF_SEGMENTS).map((_, index) => ({
    name: segments.slice(0, index + 1).join('/'),
    path: segments.slice(index + 1).join('/'),
  }));
  const candidates = ref === undefined ? splits : [{ name: ref, path }];
  const first = candidates[0]!;
  // A commit id is tried before ref names, so that a branch cannot pose as a pinned commit.
  if (COMMIT_ID.test(first.name)) return { ref: first.name, path: first.path };
  for (const { name, path: rest } of candidates) {
    const full = [name, `refs/heads/${name}`, `refs/tags/${name}`].find((each) => refs.has(each));
    if (full) return { ref: full, path: rest };
  }
  const hint = /^[0-9a-f]{7,}$/i.test(first.name) ? ', and a commit needs its full id' : '';
  throw new FetchError(`it has no branch or tag "${first.name}"${hint}`);
}

function once<T>(known: Map<string, T>, key: string, make: () => T): T {
  if (!known.has(key)) known.set(key, make());
  return known.get(key)!;
}
