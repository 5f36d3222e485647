import { basename, dirname } from 'node:path';
import { pathFrom } from './paths.js';
import { type Reason, REASONS } from './problems.js';
import type { Repository } from './repository.js';
import { isSecretName } from './secrets.js';

/** Why a path in the repository is never published, whatever it holds. */
export function exclusionOf({ home, ignored }: Repository, path: string, isFolder: boolean): Reason | undefined {
  // The path is taken from the manifest's folder, which may itself be inside node_modules.
  const folders = pathFrom(home, isFolder ? path : dirname(path)).split('/');
  const file = isFolder ? '' : basename(path);
  if ([...folders, file].some((name) => /^(?:\.git|node_modules)$/i.test(name))) return REASONS.tooling;
  if (folders.some((name) => isSecretName(name, true)) || isSecretName(file, false)) return REASONS.secretName;
  return ignored.has(path, isFolder) ? REASONS.ignored : undefined;
}
