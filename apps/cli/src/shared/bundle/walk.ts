import { type Dirent, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isHostablePath, LIMITS } from '#manifest';
import { DEFAULT_FILE } from '../manifest/load.js';
import { objectionTo } from './exclusions.js';
import { OverLimit } from './fault-reporter.js';
import { find, type Found, isWithin, pathFrom } from './paths.js';
import type { Picker } from './picker.js';
import { overLimit, REASONS, unreadable } from './problems.js';

/** Links to folders can multiply without a single loop. */
const MAX_LINKED_NAMES = 5 * LIMITS.files;

/** The wanted files of a folder that may be published. They are reserved, and not read yet. */
export function walk(picker: Picker, top: Found, wants: (path: string) => boolean): Found[] {
  const files: Found[] = [];
  let linkedNames = 0;

  const visit = (folder: Found, trail: string[], isLinked: boolean): void => {
    for (const child of childrenOf(picker, folder)) {
      const path = join(folder.path, child.name);
      if (isLinked && ++linkedNames > MAX_LINKED_NAMES) {
        picker.notes.error(overLimit(picker.name(top.path), 'files'));
        throw new OverLimit();
      }
      const found = look(picker, path, child, wants);
      if (!found || !picker.admits(found, top.real)) continue;
      if (!isHostablePath(pathFrom(top.path, path))) picker.leaveOut(path, REASONS.oddName);
      else if (child.name === DEFAULT_FILE) picker.leaveOut(path, REASONS.manifest);
      else if (found.stats.isFile()) {
        picker.reserve(found);
        files.push(found);
      } else if (trail.some((real) => isWithin(found.real, real))) picker.leaveOut(path, REASONS.loop);
      else visit(found, [...trail, found.real], isLinked || child.isSymbolicLink());
    }
  };
  visit(top, [top.real], false);
  return files;
}

function look(picker: Picker, path: string, child: Dirent, wants: (path: string) => boolean): Found | undefined {
  const found = find(path);
  const isFolder = typeof found !== 'string' && found.stats.isDirectory();
  // First, since an ignored link may lead anywhere, as those of a virtual environment do.
  const objection = objectionTo(picker.repository, path, isFolder);
  if (objection) {
    const isWorthSaying = isFolder || wants(path) || objection === REASONS.secretName;
    return isWorthSaying ? picker.leaveOut(path, objection) : undefined;
  }
  if (found === 'ELOOP') return picker.leaveOut(path, REASONS.loop);
  if (isFolder || wants(path)) return picker.reach(path, found);
  if (child.isSymbolicLink() && typeof found !== 'string') picker.reach(path, found);
  return undefined;
}

function childrenOf(picker: Picker, { path, real }: Found): Dirent[] {
  try {
    return readdirSync(real, { withFileTypes: true }).toSorted((a, b) => (a.name < b.name ? -1 : 1));
  } catch (error) {
    picker.notes.error(unreadable(picker.name(path), String((error as NodeJS.ErrnoException).code)));
    return [];
  }
}
