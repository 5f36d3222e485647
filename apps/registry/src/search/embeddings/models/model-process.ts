import { type ChildProcess, fork } from 'node:child_process';
import { packagePath } from '../../../platform/runtime/package-files.js';
import type { ModelFiles } from './model-files.js';
import type { EmbedReply, EmbedRequest } from './model.worker.js';

interface Waiter {
  resolve(vectors: Float32Array[]): void;
  reject(error: Error): void;
}

/**
 * Runs a model in a process of its own, which starts with the first text and again if it dies. A thread would not do:
 * native code that crashes, or is ended in mid-call, takes the whole service with it.
 */
export class ModelProcess {
  private readonly waiters = new Map<number, Waiter>();
  private child?: ChildProcess;
  private lastId = 0;

  constructor(
    private readonly files: ModelFiles,
    private readonly stop: AbortSignal,
  ) {}

  async embed(texts: string[], urgent: boolean): Promise<Float32Array[]> {
    this.stop.throwIfAborted();
    const id = ++this.lastId;
    (this.child ??= this.start()).send({ id, texts, urgent } satisfies EmbedRequest);
    return new Promise((resolve, reject) => this.waiters.set(id, { resolve, reject }));
  }

  end(): void {
    this.child?.kill('SIGKILL');
  }

  private start(): ChildProcess {
    const file = packagePath('dist/apps/registry/src/search/embeddings/models/model.worker.js');
    const child = fork(file, [JSON.stringify(this.files)], {
      // Saves 9 MB of about 140 over 500 texts, on Node 20 and on Node 24.
      execArgv: ['--max-semi-space-size=2'],
      // It needs none of the service's secrets.
      env: { LD_LIBRARY_PATH: process.env.LD_LIBRARY_PATH },
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      signal: this.stop,
      killSignal: 'SIGKILL',
    });
    const fail = (error: Error): void => {
      if (this.child !== child) return;
      this.end();
      this.child = undefined;
      for (const waiter of this.waiters.values()) waiter.reject(error);
      this.waiters.clear();
    };
    return child
      .on('message', (answer: EmbedReply) => this.settle(answer))
      .on('error', fail)
      .on('exit', (code, signal) => fail(new Error(`The model's process ended with ${signal ?? code}`)));
  }

  private settle(answer: EmbedReply): void {
    const waiter = this.waiters.get(answer.id);
    this.waiters.delete(answer.id);
    if ('error' in answer) waiter?.reject(new Error(answer.error));
    else waiter?.resolve(answer.vectors);
  }
}
