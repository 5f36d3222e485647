import { join, resolve } from 'node:path';
import { type Io, setting } from './io.js';

export function homeFolder({ env }: Io): string | undefined {
  return setting(env, 'HOME') ?? setting(env, 'USERPROFILE');
}

/** Where the user's logins and credentials are. Undefined without a home folder. */
export function configFolder(io: Io): string | undefined {
  const home = homeFolder(io);
  const folder = setting(io.env, 'XDG_CONFIG_HOME') ?? (home && join(home, '.config'));
  return folder && resolve(io.cwd, folder, 'frontdesk');
}
