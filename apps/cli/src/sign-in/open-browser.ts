import { spawn } from 'node:child_process';
import { type Io, setting } from '../shared/io.js';

const OPENERS: Partial<Record<NodeJS.Platform, string[]>> = {
  darwin: ['open'],
  win32: ['rundll32', 'url.dll,FileProtocolHandler'],
};

/** A failure is ignored, since the address is printed too. */
export function openBrowser({ env }: Io, url: string): void {
  const chosen = setting(env, 'BROWSER');
  const [program = 'xdg-open', ...args] = chosen ? [chosen] : (OPENERS[process.platform] ?? []);
  spawn(program, [...args, url], { env, stdio: 'ignore', detached: true })
    .on('error', () => {})
    .unref();
}
