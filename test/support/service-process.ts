import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createInterface } from 'node:readline';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { apiAt, quietSettings } from './api.js';

/** The built `frontdesk serve` in a process of its own, on a free port. `wrapper` may be a command such as `taskset`. */
export async function spawnService(env: Record<string, string>, wrapper: string[] = []) {
  const [command, ...args] = [...wrapper, process.execPath, packagePath('dist/apps/cli/src/main.js'), 'serve'];
  const child = spawn(command, args, {
    env: { PATH: process.env.PATH, ...quietSettings(env) },
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  const exited = once(child, 'exit');
  const url = await new Promise<string>((resolve, reject) => {
    createInterface(child.stdout).on('line', (line) => line.includes('is ready') && resolve(JSON.parse(line).url));
    exited.then(([code]) => reject(new Error(`The service ended with ${code} before it was ready`)), reject);
  });
  return {
    ...apiAt(url),
    pid: child.pid!,
    async stop(signal: NodeJS.Signals = 'SIGTERM') {
      child.kill(signal);
      await exited;
    },
  };
}

export type Service = Awaited<ReturnType<typeof spawnService>>;
