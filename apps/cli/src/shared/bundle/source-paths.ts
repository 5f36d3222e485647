import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import type { Entry } from '#manifest';
import { find, type Found, isWithin } from './paths.js';
import type { Repository } from './repository.js';

/** Which files a source stands for. None of them need exist. */
export interface SourcePaths {
  main?: string;
  /** A folder that is published whole. For docs, only its pages and images are. */
  folder?: string;
  beside?: string[];
}

export const SKILL_FILE = 'SKILL.md';
export const PACKAGE_FILES = ['package.json', 'pyproject.toml', 'Cargo.toml', 'go.mod'];

export function isPage(path: string): boolean {
  return /\.(?:mdx?|markdown)$/i.test(path);
}

export function isDocFile(path: string): boolean {
  return isPage(path) || /\.(?:png|jpe?g|gif|svg|webp|avif)$/i.test(path);
}

/** Reads no file's content, and so is safe for a private entry. */
export function sourcePathsOf(kind: Entry['kind'], { path, stats }: Found, repository: Repository): SourcePaths {
  const isFolder = stats.isDirectory();
  if (kind === 'skill') return skillPaths(isFolder ? join(path, SKILL_FILE) : path, repository);
  if (kind === 'package') return packagePaths(path, isFolder);
  if (!isFolder) return { main: path };
  return kind === 'component' ? { main: join(path, 'registry.json') } : { folder: path };
}

function skillPaths(main: string, { home }: Repository): SourcePaths {
  const folder = dirname(main);
  const found = find(folder);
  // A skill at the top of the project is its one file, or one line of a manifest would publish the whole project.
  const isAlone = basename(main) !== SKILL_FILE || typeof found === 'string' || isWithin(found.real, home);
  return isAlone ? { main } : { main, folder };
}

function packagePaths(path: string, isFolder: boolean): SourcePaths {
  const folder = isFolder ? path : dirname(path);
  const names = namesIn(folder);
  const main = PACKAGE_FILES.find((name) => (isFolder ? names.includes(name) : name === basename(path)));
  const beside = names.filter((name) => /^(?:readme|changelog)/i.test(name)).map((name) => join(folder, name));
  return main === undefined ? {} : { main: join(folder, main), beside };
}

function namesIn(folder: string): string[] {
  try {
    const files = readdirSync(folder, { withFileTypes: true }).filter((entry) => !entry.isDirectory());
    return files.map(({ name }) => name).toSorted();
  } catch {
    return [];
  }
}
