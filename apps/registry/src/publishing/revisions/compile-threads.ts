import { pathToFileURL } from 'node:url';
import type { ResourceLimits } from 'node:worker_threads';
import { Injectable } from '@nestjs/common';
import { Tinypool } from 'tinypool';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { packagePath } from '../../platform/runtime/package-files.js';
import type { CompileTask, DraftTask, PatchTask, ReadTask } from './compile.worker.js';

const SMALL_UPLOAD_BYTES = 100_000;

/** Small and large uploads have a pool each, so that an ordinary publish never waits behind a huge one. */
const POOL_LIMITS = { small: { maxYoungGenerationSizeMb: 6 }, large: {} };
/** A thread holds nothing of a registry and is slow to start, so the registries of one process share the pools. */
const pools: Partial<Record<keyof typeof POOL_LIMITS, Tinypool>> = {};

/** Uploads and drafts are compiled on other threads, so that reads stay fast while a large manifest is parsed. */
@Injectable()
export class CompileThreads {
  /** Runs a function of the worker, in the pool for uploads of that size. */
  async run<T>(
    name: 'compileTask' | 'readTask' | 'draftTask' | 'patchTask',
    task: CompileTask | ReadTask | DraftTask | PatchTask,
    size: number,
  ): Promise<T> {
    try {
      const kind = size < SMALL_UPLOAD_BYTES ? 'small' : 'large';
      const pool = (pools[kind] ??= createPool(POOL_LIMITS[kind]));
      return (await pool.run(task, { name })) as T;
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_WORKER_OUT_OF_MEMORY') throw error;
      throw new FrontdeskError('too_large', 'The manifest has too many values to be read in 1 GiB of memory.');
    }
  }
}

/** A thread that starts with the first upload and ends when idle. While idle, it keeps no process from ending. */
function createPool(limits: ResourceLimits): Tinypool {
  return new Tinypool({
    filename: pathToFileURL(packagePath('dist/apps/registry/src/publishing/revisions/compile.worker.js')).href,
    minThreads: 0,
    maxThreads: 1,
    idleTimeout: 30_000,
    execArgv: [],
    resourceLimits: { maxOldGenerationSizeMb: 1024, ...limits },
  });
}
