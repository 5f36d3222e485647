import { join } from 'node:path';
import { type Claim, type Guarded, type Location, VISIBILITIES } from '#manifest';
import { parseGitSource, possiblePaths } from '../git/git-source.js';
import type { Environment } from '../io.js';
import { locate } from './locate.js';
import { find, type Found, isWithin, pathFrom, pathAndParents } from './paths.js';
import type { Repository } from './repository.js';
import { sourcePathsOf, isDocFile } from './source-paths.js';

/** An entry that a file or a folder belongs to. */
export interface FileOwner extends Omit<Claim, 'locations'> {
  /** The line of the entry's source in the manifest. */
  line: number;
  /** A file that a spec refers to, and that other specs may share. */
  isShared?: boolean;
}

/** The files of one repository that belong to entries which are not public. */
export class RestrictedFiles {
  /** By real path. */
  readonly #owners = new Map<string, FileOwner[]>();

  /** A source counts whether it is written as a path or as this repository's address, at whatever ref. */
  constructor(
    claims: Claim[],
    private readonly repository: Repository,
    local: Repository,
    env: Environment,
  ) {
    const isLocal = repository === local || repository.ids.some((id) => local.ids.includes(id));
    const pathsOf = ({ text, remote }: Location): string[] => {
      if (!remote) {
        const path = isLocal ? locate(text, local, env) : undefined;
        return path === undefined ? [] : [pathFrom(local.root, path)];
      }
      const source = parseGitSource(text);
      return source && repository.ids.includes(source.id) ? possiblePaths(source) : [];
    };
    for (const { locations, ...claim } of claims) {
      for (const location of locations) this.#addSource({ ...claim, line: location.line }, pathsOf(location));
    }
  }

  add(real: string, owner: FileOwner): void {
    const owners = this.#owners.get(real);
    if (owners) owners.push(owner);
    else this.#owners.set(real, [owner]);
  }

  /**
   * An entry that owns this path and that some readers of `entry` may not see. Owners of the folders around `base`, the
   * entry's own folder, do not count within it: `docs/public` may be published from an internal `docs`.
   */
  narrowerOwner({ real, stats }: Found, entry: Guarded & { kind: string }, base: string): FileOwner | undefined {
    for (const path of pathAndParents(real, isWithin(base, real) ? base : this.repository.root)) {
      const narrowerOwner = this.#owners.get(path)?.find((owner) => {
        if (owner.isShared && entry.kind === 'api') return false;
        const isSurrounding = owner.kind === 'doc' && isWithin(path, base);
        return isNarrower(owner, entry) && (!isSurrounding || (!stats.isDirectory() && isDocFile(real)));
      });
      if (narrowerOwner) return narrowerOwner;
    }
    return undefined;
  }

  #addSource(owner: FileOwner, candidates: string[]): void {
    const { repository } = this;
    const [source] = candidates.flatMap((path) => this.#inside(join(repository.root, path)));
    if (!source) return;
    const { main, folder, beside = [] } = sourcePathsOf(owner.kind, source, repository);
    // A private package owns its whole folder, though only a few files in it would be sent, unless that is the whole
    // project.
    const own = owner.level === 'private' && !isWithin(source.real, repository.home) ? source.path : undefined;
    const paths = new Set([main, folder, own, ...beside].flatMap((path) => path ?? []));
    for (const { real } of [...paths].flatMap((path) => this.#inside(path))) this.add(real, owner);
  }

  #inside(path: string): Found[] {
    const found = find(path);
    return typeof found !== 'string' && isWithin(this.repository.root, found.real) ? [found] : [];
  }
}

function isNarrower({ level, visible_to: theirs }: FileOwner, { visibility, visible_to: ours }: Guarded): boolean {
  if (level !== visibility) return VISIBILITIES.indexOf(level) > VISIBILITIES.indexOf(visibility);
  if (!ours || !theirs) return false;
  return (['scopes', 'groups'] as const).some((key) => ours[key].some((each) => !theirs[key].includes(each)));
}
