import { hash } from 'node:crypto';
import type { Dialler } from '#outbound';
import { baselineOf, UNRELATED_TEXTS } from '#search';
import type { EndpointSettings, LocalModelSettings } from '../../../platform/settings/embeddings-settings.js';
import type { Embedder } from './embedder.js';
import { EndpointEmbedder } from './endpoint-embedder.js';
import { openLocalEmbedder } from './local-embedder.js';

/** Raise it when the same passages would give another stored vector. */
const RECIPE = 1;

/** An embedder that has been seen to work. */
export interface Model {
  embedder: Embedder;
  /** Its vectors are stored under this. */
  id: string;
  dimensions: number;
  baseline: number;
}

export async function openModel(
  choice: EndpointSettings | LocalModelSettings,
  dialler: Dialler,
  stop: AbortSignal,
): Promise<Model> {
  const embedder =
    choice.kind === 'local'
      ? await openLocalEmbedder(choice, dialler, stop)
      : new EndpointEmbedder(choice, dialler, stop);
  const samples = await embedder.embedDocuments(UNRELATED_TEXTS);
  const dimensions = samples[0]!.length;
  const id = hash('sha256', `${RECIPE} ${dimensions} ${embedder.identity}`).slice(0, 16);
  return { embedder, id, dimensions, baseline: baselineOf(samples) };
}
