import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { Tokenizer } from '@huggingface/tokenizers';
import type { ModelFiles } from './model-files.js';

/** Sentence models are trained on short texts, and the cost grows faster than the length. */
const MAX_TOKENS = 256;

interface Output {
  dims: number[];
  data: Float32Array;
}

interface Session {
  inputNames: string[];
  outputNames: string[];
  run(inputs: Record<string, unknown>): Promise<Record<string, Output>>;
}

/** The part of `onnxruntime-node` in use. It is an optional package, and ships no types. */
interface Runtime {
  InferenceSession: { create(path: string, options: object): Promise<Session> };
  Tensor: new (type: 'int64', data: BigInt64Array, dims: number[]) => unknown;
}

export type Embed = (text: string) => Promise<Float32Array>;

/** Runs one text at a time: a quantised model scales a batch as a whole, so one text would sway another's vector. */
export async function loadOnnxModel(files: ModelFiles): Promise<Embed> {
  const { InferenceSession, Tensor } = loadRuntime();
  const config = readJson(files.tokenizerConfig);
  const tokenizer = new Tokenizer(readJson(files.tokenizer), config);
  const maxTokens = Math.min(MAX_TOKENS, Number(config.model_max_length) || MAX_TOKENS);
  const firstTokenOnly = readJson(files.pooling).pooling_mode_cls_token === true;
  // One thread, so that a backlog leaves the other cores to requests.
  const session = await InferenceSession.create(files.weights, { intraOpNumThreads: 1, interOpNumThreads: 1 });
  const outputName = session.outputNames.find((name) => name === 'sentence_embedding') ?? session.outputNames[0]!;

  return async (text) => {
    const ids: number[] = tokenizer.encode(text).ids;
    // The closing token stays.
    if (ids.length > maxTokens) ids.splice(maxTokens - 1, ids.length - maxTokens);
    const values: Record<string, BigInt64Array> = {
      input_ids: BigInt64Array.from(ids, BigInt),
      attention_mask: new BigInt64Array(ids.length).fill(1n),
      token_type_ids: new BigInt64Array(ids.length),
    };
    const inputs = session.inputNames.map((name) => {
      if (!values[name]) throw new Error(`The model needs "${name}", so it is no sentence encoder`);
      return [name, new Tensor('int64', values[name], [1, ids.length])] as const;
    });
    const { dims, data } = (await session.run(Object.fromEntries(inputs)))[outputName]!;
    const width = dims.at(-1)!;
    return firstTokenOnly ? data.slice(0, width) : sumOfRows(data, width);
  };
}

/** The sum has the same direction as the mean, which is all that cosine similarity uses. */
function sumOfRows(rows: Float32Array, width: number): Float32Array {
  const sum = new Float32Array(width);
  for (let start = 0; start < rows.length; start += width) {
    for (let index = 0; index < width; index++) sum[index]! += rows[start + index]!;
  }
  return sum;
}

function loadRuntime(): Runtime {
  try {
    return createRequire(import.meta.url)('onnxruntime-node') as Runtime;
  } catch (error) {
    const [reason] = (error as Error).message.split('\n');
    throw new Error(`The optional package onnxruntime-node does not load here: ${reason}`, { cause: error });
  }
}

function readJson(path: string | undefined): Record<string, unknown> {
  try {
    return path ? (JSON.parse(readFileSync(path, 'utf8')) as Record<string, unknown>) : {};
  } catch (error) {
    throw new Error(`${path} cannot be read as JSON`, { cause: error });
  }
}
