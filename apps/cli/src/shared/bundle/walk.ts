import { type Dirent, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isHostablePath, LIMITS } from '#manifest';
import { DEFAULT_FILE } from '../manifest/load.js';
import { exclusionOf } from './exclusions.js';
import { LimitExceeded } from './fault-reporter.js';
import { find, type Found, isWithin, pathFrom } from './paths.js';
import type { Picker } from './picker.js';
import { overLimit, REASONS, unreadable } from './problems.js';

/** A limit on files reached through links, since links to folders can multiply them without forming a loop. */
const MAX_LINKED_NAMES = 5 * LIMITS.files;

/** The wanted files of a folder that may be published. They are reserved, and not read yet. */
export function walk(picker: Picker, top: Found, wants: (path: string) => boolean): Found[] {
  const files: Found[] = [];
  let linkedNames = 0;

  const visit = (folder: Found, ancestors: string[], isLinked: boolean): void => {
    for (const child of childrenOf(picker, folder)) {
      const path = join(folder.path, child.name);
      if (isLinked && ++linkedNames > MAX_LINKED_NAMES) {
        picker.reporter.error(overLimit(picker.name(top.path), 'files'));
        throw new LimitExceeded();
      }
      const found = resolveChild(picker, path, child, wants);
      if (!found || !picker.allows(found, top.real)) continue;
      if (!isHostablePath(pathFrom(top.path, path))) picker.leaveOut(path, REASONS.oddName);
      else if (child.name === DEFAULT_FILE) picker.leaveOut(path, REASONS.manifest);
      else if (found.stats.isFile()) {
        picker.reserve(found);
        files.push(found);
      } else if (ancestors.some((real) => isWithin(found.real, real))) picker.leaveOut(path, REASONS.loop);
      else visit(found, [...ancestors, found.real], isLinked || child.isSymbolicLink());
    }
  };
  visit(top, [top.real], false);
  return files;
}

function resolveChild(
  picker: Picker,
  path: string,
  child: Dirent,
  wants: (path: string) => boolean,
): Found | undefined {
  const found = find(path);
  const isFolder = typeof found !== 'string' && found.stats.isDirectory();
  // Exclusions are checked first, since an ignored link may lead anywhere, as those of a virtual environment do.
  const exclusion = exclusionOf(picker.repository, path, isFolder);
  if (exclusion) {
    const isWorthSaying = isFolder || wants(path) || exclusion === REASONS.secretName;
    return isWorthSaying ? picker.leaveOut(path, exclusion) : undefined;
  }
  if (found === 'ELOOP') return picker.leaveOut(path, REASONS.loop);
  if (isFolder || wants(path)) return picker.findInside(path, found);
  if (child.isSymbolicLink() && typeof found !== 'string') picker.findInside(path, found);
  return undefined;
}

function childrenOf(picker: Picker, { path, real }: Found): Dirent[] {
  try {
    return readdirSync(real, { withFileTypes: true }).toSorted((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    picker.reporter.error(unreadable(picker.name(path), String((error as NodeJS.ErrnoException).code)));
    return [];
  }
}
