import { join } from 'node:path';
import { uncommittedPaths } from '../git/git.js';
import type { Environment } from '../io.js';
import type { Gathered } from './gather.js';
import { pathAndParents } from './paths.js';
import { isDocFile } from './source-paths.js';

/** A file that makes the bundle differ from what the checked-out commit would give. */
export function uncommittedFile({ files, folders }: Gathered, env: Environment): string | undefined {
  const local = [...files.values()].flat().filter(({ picker }) => !picker.repository.isFetched);
  const picker = local[0]?.picker;
  if (!picker) return undefined;
  const { root } = picker.repository;
  // The folders above the files count too, since git names a changed submodule or link, and not the files behind it.
  const used = new Set(
    local.flatMap(({ picked }) => [...pathAndParents(picked.path, root), ...pathAndParents(picked.real, root)]),
  );
  const wasBundled = (path: string): boolean =>
    [...pathAndParents(path, root)].some(
      (folder) => folders.has(folder) && (folders.get(folder) !== 'doc' || isDocFile(path)),
    );
  const changed = uncommittedPaths(root, env)
    ?.map(({ path, isDeleted }) => ({ path: join(root, path), isDeleted }))
    .find(({ path, isDeleted }) => used.has(path) || (isDeleted && wasBundled(path)));
  return changed && picker.name(changed.path);
}
