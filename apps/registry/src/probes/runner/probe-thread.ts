import { Worker } from 'node:worker_threads';
import { Inject, Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { ProbeResult } from '#manifest';
import type { ProbeRequest } from '#outbound';
import { diallerOptionsOf } from '../../platform/outbound/dialler-options.js';
import { packagePath } from '../../platform/runtime/package-files.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import type { WorkerReply, WorkerRequest } from './probe.worker.js';

interface Waiter {
  resolve(result: ProbeResult): void;
  reject(error: Error): void;
}

/**
 * Runs probes side by side, off the serving thread. The thread starts with the first probe, and again if it dies.
 * Tinypool would not do: what it queues while a thread starts, it later runs one at a time.
 */
@Injectable()
export class ProbeThread implements OnApplicationShutdown {
  private readonly waiters = new Map<number, Waiter>();
  private worker?: Worker;
  private lastId = 0;
  private closed = false;

  constructor(@Inject(SETTINGS) private readonly settings: Settings) {}

  probe(request: ProbeRequest): Promise<ProbeResult> {
    if (this.closed) return Promise.reject(new Error('The registry is stopping'));
    const id = ++this.lastId;
    (this.worker ??= this.start()).postMessage([id, request] satisfies WorkerRequest, []);
    return new Promise((resolve, reject) => this.waiters.set(id, { resolve, reject }));
  }

  async onApplicationShutdown(): Promise<void> {
    this.closed = true;
    await this.worker?.terminate();
  }

  private start(): Worker {
    const file = packagePath('dist/apps/registry/src/probes/runner/probe.worker.js');
    let failure = new Error('The probe thread has ended');
    return new Worker(file, { workerData: diallerOptionsOf(this.settings), execArgv: [] })
      .on('message', ([id, result]: WorkerReply) => {
        this.waiters.get(id)?.resolve(result);
        this.waiters.delete(id);
      })
      .on('error', (error) => (failure = error))
      .on('exit', () => {
        this.worker = undefined;
        for (const waiter of this.waiters.values()) waiter.reject(failure);
        this.waiters.clear();
      });
  }
}
