import { readFileSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { setTimeout } from 'node:timers/promises';
import type { Logger } from '../logging/logger.js';

const POLL_MS = 1000;

/** Paths or contents, by the name of their setting. */
export type BySetting = Record<string, string>;

/**
 * Hands the files' contents to `load` now, and again when they change, until the returned function is called.
 * If `load` throws, the start fails; later, what it last accepted stays in use.
 *
 * Contents are polled, because file events miss Kubernetes' symlink swap and network mounts.
 */
export function watchFiles(paths: BySetting, load: (contents: BySetting) => void, log: Logger): () => void {
  const files = Object.entries(paths);
  const first = files.map(([, path]) => readNow(path));
  const loadAll = (readings: Reading[]): void => {
    const entries = files.map(([setting, path], index) => {
      const reading = readings[index]!;
      if (typeof reading !== 'string') throw new Error(`${setting}: cannot read ${path} (${reading.code})`);
      return [setting, reading];
    });
    load(Object.fromEntries(entries) as BySetting);
  };
  try {
    loadAll(first);
  } catch (error) {
    throw new Error(`Frontdesk cannot start with these certificates:\n  ${(error as Error).message}`, { cause: error });
  }

  let stopped = false;
  const poll = async (): Promise<void> => {
    let tried = JSON.stringify(first);
    let previous = tried;
    for (;;) {
      await setTimeout(POLL_MS, undefined, { ref: false });
      const readings = await Promise.all(files.map(([, path]) => readFile(path, 'utf8').catch(failedReading)));
      if (stopped) return;
      // Files are written one after another, so a change counts once it has been seen twice.
      const current = JSON.stringify(readings);
      const hasSettled = current === previous;
      previous = current;
      if (!hasSettled || current === tried) continue;
      tried = current;
      try {
        loadAll(readings);
        log.info({ files: paths }, 'Reloaded the certificates');
      } catch (error) {
        log.error({ files: paths, reason: (error as Error).message }, 'Kept the previous certificates');
      }
    }
  };
  void poll();
  return () => {
    stopped = true;
  };
}

type Reading = string | { code?: string };

function readNow(path: string): Reading {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    return failedReading(error);
  }
}

function failedReading(error: unknown): Reading {
  return { code: (error as NodeJS.ErrnoException).code };
}
