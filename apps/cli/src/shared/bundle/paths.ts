import { realpathSync, type Stats, statSync } from 'node:fs';
import { dirname, isAbsolute, relative, sep } from 'node:path';

/** A path with its links resolved, and what is there. */
export interface Found {
  /** As the manifest, a spec or a folder names it. */
  path: string;
  real: string;
  stats: Stats;
}

/** Opens nothing. Gives the system's error code if there is nothing to find. */
export function find(path: string): Found | string {
  try {
    const real = realpathSync.native(path);
    return { path, real, stats: statSync(real) };
  } catch (error) {
    return (error as NodeJS.ErrnoException).code ?? 'ENOENT';
  }
}

/** A folder is within itself. */
export function isWithin(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return way !== '..' && !way.startsWith(`..${sep}`) && !isAbsolute(way);
}

export function pathFrom(folder: string, path: string): string {
  return relative(folder, path).replaceAll(sep, '/');
}

/** The path itself, and each folder above it as far as `top`. */
export function* pathAndParents(path: string, top?: string): Generator<string> {
  for (let at = path; ; at = dirname(at)) {
    yield at;
    if (at === top || at === dirname(at)) return;
  }
}
