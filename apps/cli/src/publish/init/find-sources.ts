import { type Dirent, existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, parse, resolve } from 'node:path';
import { decodeText, isHostablePath, LIMITS } from '#manifest';
import { exclusionOf } from '../../shared/bundle/exclusions.js';
import { pathFrom } from '../../shared/bundle/paths.js';
import { repositoryAround } from '../../shared/bundle/repository.js';
import { SKILL_FILE } from '../../shared/bundle/source-paths.js';
import type { Context } from '../../shared/terminal/context.js';
import { withUniqueNames } from './imported.js';

export interface FoundEntry {
  kind: 'skill' | 'api';
  name: string;
  /** From the manifest's folder. */
  path: string;
}

/** The most files to look at, so that a run in a home folder ends. */
const MAX_NAMES = 100_000;
const SPEC_MARK = /(?:^|[{,]\s{0,80}(?="))["']?(?:openapi|swagger)["']? {0,8}: {0,8}["']?[23]\.\d/m;
const GENERIC_NAME = /^(?:openapi|swagger|specs?|apis?|index|docs?|v\d+)$/i;

/** The skills, OpenAPI files and `server.json` files in a folder and below it. Links are not followed. */
export async function findSources(
  { io, output }: Context,
  folder: string,
): Promise<{ entries: FoundEntry[]; serverFiles: string[] }> {
  const found = { skill: [] as string[], api: [] as string[], server: [] as string[] };
  if (!existsSync(resolve(io.cwd, folder))) return { entries: [], serverFiles: [] };
  const repository = await repositoryAround(resolve(io.cwd, folder), io.env);
  const { home } = repository;

  let names = 0;
  // Breadth first, so that the limit cuts off the deepest folders. The list grows while it is read.
  const folders = [home];
  for (const each of folders) {
    if (names > MAX_NAMES) break;
    const all = listed(each);
    names += all.length;
    const children = all.filter((child) => {
      const path = join(each, child.name);
      return isHostablePath(pathFrom(home, path)) && !exclusionOf(repository, path, child.isDirectory());
    });
    if (children.some((child) => child.isFile() && child.name === SKILL_FILE)) {
      found.skill.push(join(each, SKILL_FILE));
      // Everything else in a skill's folder belongs to that skill.
      if (each !== home) continue;
    }
    for (const child of children) {
      const path = join(each, child.name);
      if (child.isDirectory()) folders.push(path);
      else if (child.isFile() && child.name === 'server.json') found.server.push(path);
      else if (child.isFile() && isSpec(path)) found.api.push(path);
    }
  }
  if (names > MAX_NAMES) output.note(`warning: The search for skills and APIs stopped after ${MAX_NAMES} files.`);

  const entriesOf = (kind: FoundEntry['kind'], nameOf: (path: string) => string): FoundEntry[] =>
    withUniqueNames(
      found[kind].map((path) => ({ kind, name: nameOf(path), path: pathFrom(home, path) })),
      kind,
    );
  return {
    entries: [
      ...entriesOf('skill', (path) => basename(dirname(path))),
      ...entriesOf('api', (path) => apiName(home, path)),
    ],
    serverFiles: found.server.map((path) => pathFrom(home, path)),
  };
}

function listed(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true }).toSorted((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return [];
  }
}

/** A cheap guess at whether the file is an OpenAPI spec. It is parsed properly later. */
function isSpec(path: string): boolean {
  try {
    const mayBe = /\.(?:json|ya?ml)$/i.test(path) && statSync(path).size <= LIMITS.bundleBytes;
    return mayBe && SPEC_MARK.test(decodeText(readFileSync(path)));
  } catch {
    return false;
  }
}

/** The nearest part of the path that says something: `billing/api/openapi.yaml` gives `billing`. */
function apiName(home: string, path: string): string {
  const { dir, name } = parse(pathFrom(home, path));
  const parts = [...dir.split('/'), name.replace(/[._-](?:openapi|swagger)$/i, '')];
  return parts.findLast((part) => part !== '' && !GENERIC_NAME.test(part)) ?? basename(home);
}
