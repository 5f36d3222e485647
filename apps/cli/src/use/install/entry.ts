import { z } from 'zod';
import { isHostablePath, LIMITS } from '#manifest';
import { parseId } from './ids.js';

const file = z.object({
  path: z.string().refine(isHostablePath, {
    error: ({ input }) => `${JSON.stringify(input)} is not a path inside the entry's folder`,
    abort: true,
  }),
  digest: z.string().regex(/^sha256:[\da-f]{64}$/, 'must be "sha256:" and 64 hex digits'),
  size: z.int().min(0),
  main: z.boolean().optional(),
  executable: z.boolean().optional(),
});
export type EntryFile = z.output<typeof file>;

/** Neither the registry nor the lock file is trusted, so the files of both pass through this. */
export const entryFiles = z
  .array(file)
  .max(LIMITS.files)
  .refine((files) => files.filter(({ main }) => main).length === 1, 'must have one main file')
  .refine((files) => sizeOf(files) <= LIMITS.bundleBytes, `must have at most ${LIMITS.bundleBytes} bytes in all`)
  .refine((files) => hasNoCollisions(files.map(pathInSkill)), 'must not have two files or folders of one name');

/** One version of a skill, an agent or a prompt. */
export interface EntryVersion {
  id: string;
  registry: string;
  revision?: number;
  requires?: string[];
  files: EntryFile[];
}

export interface InstalledEntry extends EntryVersion {
  /** Its folder or its file, within the target. */
  path: string;
  /** Whether a user named it. Others are there only while something requires them. */
  requested: boolean;
}

/** By their paths within the target. */
export function placedFiles(entry: InstalledEntry | undefined): Map<string, EntryFile> {
  if (!entry) return new Map();
  const isSkill = parseId(entry.id)?.kind === 'skill';
  return new Map(entry.files.map((each) => [isSkill ? `${entry.path}/${pathInSkill(each)}` : entry.path, each]));
}

export function haveSameFiles(one: EntryVersion, other: EntryVersion): boolean {
  const [first, second] = [one, other].map(({ files }) =>
    files.map(({ path, digest, size, main, executable }) => [path, digest, size, !main, !executable].join('\0')),
  );
  return first!.toSorted().join('\n') === second!.toSorted().join('\n');
}

export function sizeOf(files: EntryFile[]): number {
  return files.reduce((sum, { size }) => sum + size, 0);
}

/** Every folder that holds one of the paths. */
export function foldersOf(paths: Iterable<string>): Set<string> {
  const folders = new Set<string>();
  for (const path of paths) {
    for (let end = path.lastIndexOf('/'); end > 0 && !folders.has(path.slice(0, end));) {
      folders.add(path.slice(0, end));
      end = path.lastIndexOf('/', end - 1);
    }
  }
  return folders;
}

/** As a file system that ignores case compares it. */
export function folded(path: string): string {
  return path.normalize('NFC').toLowerCase();
}

export function firstIssue({ issues: [issue] }: z.ZodError): string {
  return [z.core.toDotPath(issue!.path), issue!.message].filter(Boolean).join(': ');
}

/** Clients find a skill by this name, whatever its team calls the file. */
function pathInSkill({ path, main }: EntryFile): string {
  return main ? 'SKILL.md' : path;
}

function hasNoCollisions(paths: string[]): boolean {
  const names = new Set(paths.map(folded));
  return names.size === paths.length && ![...foldersOf(names)].some((folder) => names.has(folder));
}
