import type { Dialler } from '#outbound';
import type { LocalModelSettings } from '../../../platform/settings/embeddings-settings.js';
import { downloadModel } from './download.js';
import { type Embedder, QUERY_DEADLINE_MS } from './embedder.js';
import { digestOf, type ModelFiles, modelFilesIn, TOKENIZER } from './model-files.js';
import { ModelProcess } from './model-process.js';

/** Beyond this the model is not keeping up, and a search is better served at once by its words. */
const MAX_WAITING_QUERIES = 64;

/** Downloads the model if it must. Its process ends with `stop`. */
export async function openLocalEmbedder(
  { folder, download }: LocalModelSettings,
  dialler: Dialler,
  stop: AbortSignal,
): Promise<Embedder> {
  if (download && !modelFilesIn(folder)) {
    await downloadModel(
      dialler,
      download,
      folder,
      async (draft) => (await startModel(filesIn(draft), stop)).end(),
      stop,
    );
  }
  const files = filesIn(folder);
  return new LocalEmbedder(await digestOf(files), await startModel(files, stop));
}

function filesIn(folder: string): ModelFiles {
  const files = modelFilesIn(folder);
  if (!files) throw new Error(`${folder} must hold ${TOKENIZER}, and model.onnx or onnx/model.onnx`);
  return files;
}

async function startModel(files: ModelFiles, stop: AbortSignal): Promise<ModelProcess> {
  const model = new ModelProcess(files, stop);
  try {
    await model.embed(['ready'], true);
    return model;
  } catch (error) {
    model.end();
    throw error;
  }
}

class LocalEmbedder implements Embedder {
  private waitingQueries = 0;

  constructor(
    readonly identity: string,
    private readonly model: ModelProcess,
  ) {}

  embedQuery(text: string): Promise<Float32Array> {
    return new Promise((resolve, reject) => {
      if (this.waitingQueries >= MAX_WAITING_QUERIES) throw new Error('Too many queries are waiting for the model');
      this.waitingQueries++;
      const late = (): void => reject(new Error(`The model did not answer within ${QUERY_DEADLINE_MS} ms`));
      const timer = setTimeout(late, QUERY_DEADLINE_MS);
      void this.model
        .embed([text], true)
        .then(([vector]) => resolve(vector!), reject)
        .finally(() => {
          clearTimeout(timer);
          this.waitingQueries--;
        });
    });
  }

  embedDocuments(texts: string[]): Promise<Float32Array[]> {
    return this.model.embed(texts, false);
  }
}
