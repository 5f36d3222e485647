import { dirname, isAbsolute, join, resolve } from 'node:path';
import { type Environment, setting } from '../io.js';
import { find, isWithin, pathFrom, pathAndParents } from './paths.js';
import type { Repository } from './repository.js';

const HOME = /^(?:~|\$HOME|\$\{HOME\})(?=\/|$)/;
/** Another user's home, a variable, a network share, or a scheme or drive that this system does not have. */
const FOREIGN = /^(?:~|\$|%\w+%|\/\/|[a-z][\w+.-]*:|[\w.-]+@[\w.-]+:)/i;

/**
 * The path that a local source stands for. Undefined if it names a place outside the repository in absolute terms, as
 * files written for one person's machine do. A relative path is given as it is, wherever it leads.
 */
export function locate(text: string, { root, home }: Repository, env: Environment): string | undefined {
  const ownHome = setting(env, 'HOME') ?? setting(env, 'USERPROFILE');
  const path = text.replaceAll('\\', '/').replace(HOME, (mark) => ownHome ?? mark);
  if (path.startsWith('//')) return undefined;
  if (!isAbsolute(path)) return FOREIGN.test(path) ? undefined : resolve(home, path);

  const absolute = resolve(path);
  if (isWithin(root, absolute)) return absolute;
  // The repository itself may be reached through a link, as everything under /tmp is on macOS.
  for (const folder of pathAndParents(dirname(absolute))) {
    const found = find(folder);
    if (typeof found === 'string') continue;
    const real = join(found.real, pathFrom(folder, absolute));
    return isWithin(root, real) ? real : undefined;
  }
  return undefined;
}
