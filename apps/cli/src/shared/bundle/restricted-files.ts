import { join } from 'node:path';
import { type Claim, type Guarded, type Location, VISIBILITIES } from '#manifest';
import { parseGitSource, possiblePaths } from '../git/git-source.js';
import type { Environment } from '../io.js';
import { locate } from './locate.js';
import { find, type Found, isWithin, pathFrom, upwards } from './paths.js';
import type { Repository } from './repository.js';
import { extentOf, isDocFile } from './source-paths.js';

/** An entry's hold on a file or a folder. */
export interface Hold extends Omit<Claim, 'locations'> {
  /** Of the source in the manifest. */
  line: number;
  /** A file that a spec refers to, and that other specs may share. */
  isShared?: boolean;
}

/** The files of one repository that belong to entries which are not public. */
export class Claims {
  /** By real path. */
  readonly #holds = new Map<string, Hold[]>();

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
      for (const location of locations) this.#claim({ ...claim, line: location.line }, pathsOf(location));
    }
  }

  add(real: string, hold: Hold): void {
    const holds = this.#holds.get(real);
    if (holds) holds.push(hold);
    else this.#holds.set(real, [hold]);
  }

  /**
   * An entry that holds this path, and that some readers of `entry` may not see. Holds on the folders around `base`,
   * the entry's own, do not count within it: `docs/public` may be published from an internal `docs`.
   */
  rival({ real, stats }: Found, entry: Guarded & { kind: string }, base: string): Hold | undefined {
    for (const path of upwards(real, isWithin(base, real) ? base : this.repository.root)) {
      const rival = this.#holds.get(path)?.find((hold) => {
        if (hold.isShared && entry.kind === 'api') return false;
        const isSurrounding = hold.kind === 'doc' && isWithin(path, base);
        return isNarrower(hold, entry) && (!isSurrounding || (!stats.isDirectory() && isDocFile(real)));
      });
      if (rival) return rival;
    }
    return undefined;
  }

  #claim(hold: Hold, candidates: string[]): void {
    const { repository } = this;
    const [source] = candidates.flatMap((path) => this.#inside(join(repository.root, path)));
    if (!source) return;
    const { main, folder, beside = [] } = extentOf(hold.kind, source, repository);
    // A private package keeps its whole folder, though only a few files in it would be sent. Not the whole project.
    const own = hold.level === 'private' && !isWithin(source.real, repository.home) ? source.path : undefined;
    const paths = new Set([main, folder, own, ...beside].flatMap((path) => path ?? []));
    for (const { real } of [...paths].flatMap((path) => this.#inside(path))) this.add(real, hold);
  }

  #inside(path: string): Found[] {
    const found = find(path);
    return typeof found !== 'string' && isWithin(this.repository.root, found.real) ? [found] : [];
  }
}

function isNarrower({ level, visible_to: theirs }: Hold, { visibility, visible_to: ours }: Guarded): boolean {
  if (level !== visibility) return VISIBILITIES.indexOf(level) > VISIBILITIES.indexOf(visibility);
  if (!ours || !theirs) return false;
  return (['scopes', 'groups'] as const).some((key) => ours[key].some((each) => !theirs[key].includes(each)));
}
