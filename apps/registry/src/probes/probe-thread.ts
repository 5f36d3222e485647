import { pathToFileURL } from 'node:url';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { Tinypool } from 'tinypool';
import type { ProbeResult } from '#manifest';
import type { ProbeRequest } from '#outbound';
import { diallerOptionsOf } from '../outbound/dialler-options.js';
import { packagePath } from '../package-files.js';
import { SETTINGS, type Settings } from '../settings/settings.js';

/** Most probes only wait, so many fit. Room for 2,000 servers that all hang would cost as many sockets. */
export const CONCURRENT_PROBES = 500;

/** Runs probes off the serving thread. It starts with the first one. */
@Injectable()
export class ProbeThread implements OnApplicationShutdown {
  private readonly pool: Tinypool;

  constructor(@Inject(SETTINGS) settings: Settings) {
    this.pool = new Tinypool({
      filename: pathToFileURL(packagePath('dist/apps/registry/src/probes/probe.worker.js')).href,
      workerData: diallerOptionsOf(settings),
      minThreads: 0,
      maxThreads: 1,
      // Twice, so that a refresh by hand finds room beside the scheduled probes.
      concurrentTasksPerWorker: CONCURRENT_PROBES * 2,
      // Waiting on Atomics would stop the thread's other probes.
      useAtomics: false,
      idleTimeout: Math.min(2 ** 31 - 1, (settings.probeSeconds * 2 + 60) * 1000),
      execArgv: [],
    });
  }

  probe(request: ProbeRequest): Promise<ProbeResult> {
    return this.pool.run(request);
  }

  async onApplicationShutdown(): Promise<void> {
    await this.pool.destroy();
  }
}
