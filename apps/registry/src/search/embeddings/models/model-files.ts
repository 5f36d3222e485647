import { createHash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { join } from 'node:path';

/** The first that exists is used. Quantised weights are a quarter of the size and twice as fast. */
export const WEIGHTS = ['onnx/model_quantized.onnx', 'onnx/model.onnx', 'model_quantized.onnx', 'model.onnx'];
export const TOKENIZER = 'tokenizer.json';
export const TOKENIZER_CONFIG = 'tokenizer_config.json';
export const POOLING = '1_Pooling/config.json';

/** The paths of a model's files. */
export interface ModelFiles {
  weights: string;
  tokenizer: string;
  tokenizerConfig?: string;
  pooling?: string;
}

export function modelFilesIn(folder: string): ModelFiles | undefined {
  const find = (...names: string[]): string | undefined => names.map((name) => join(folder, name)).find(existsSync);
  const [weights, tokenizer] = [find(...WEIGHTS), find(TOKENIZER)];
  if (!weights || !tokenizer) return undefined;
  return { weights, tokenizer, tokenizerConfig: find(TOKENIZER_CONFIG), pooling: find(POOLING) };
}

/** A digest of the files' contents, so that replicas agree wherever they keep them, and differ if their versions do. */
export async function digestOf({ weights, tokenizer, tokenizerConfig, pooling }: ModelFiles): Promise<string> {
  const digest = createHash('sha256');
  for (const path of [weights, tokenizer, tokenizerConfig, pooling]) {
    if (path) for await (const chunk of createReadStream(path)) digest.update(chunk as Buffer);
  }
  return digest.digest('hex');
}
