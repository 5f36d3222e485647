import { setImmediate as nextTurn } from 'node:timers/promises';
import type { ModelFiles } from './model-files.js';
import { loadOnnxModel } from './onnx-model.js';

export interface EmbedRequest {
  id: number;
  texts: string[];
  urgent: boolean;
}

export type EmbedReply = { id: number; vectors: Float32Array[] } | { id: number; error: string };

const model = loadOnnxModel(JSON.parse(process.argv[2]!) as ModelFiles);
// A failure to load is reported by each job instead.
model.catch(() => {});

const jobs: (EmbedRequest & { vectors: Float32Array[] })[] = [];

/** Picks the next job after every text, so that a query waits for one document at most. */
async function work(): Promise<void> {
  while (jobs.length > 0) {
    const job = jobs.find(({ urgent }) => urgent) ?? jobs[0]!;
    const { id, texts, vectors } = job;
    let answer: EmbedReply | undefined;
    try {
      vectors.push(await (await model)(texts[vectors.length]!));
      if (vectors.length === texts.length) answer = { id, vectors };
    } catch (error) {
      answer = { id, error: (error as Error).message };
    }
    if (answer) process.send?.(answer);
    await nextTurn();
    if (answer) jobs.splice(jobs.indexOf(job), 1);
  }
}

process.on('message', (request: EmbedRequest) => {
  if (jobs.push({ ...request, vectors: [] }) === 1) void work();
});
process.on('disconnect', () => process.exit());
// Ctrl-C reaches the whole process group, but requests that are draining still need their vectors.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => {});
