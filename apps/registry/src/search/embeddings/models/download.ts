import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import type { IncomingMessage } from 'node:http';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { modelFilesIn, POOLING, TOKENIZER, TOKENIZER_CONFIG, WEIGHTS } from './model-files.js';
import { send } from './send.js';

const MAX_REDIRECTS = 5;

/**
 * Fetches a model from a Hugging Face hub. It is given its folder only once `check` has passed, so neither a crash nor
 * a proxy's error page leaves a broken model behind, and replicas may share the folder.
 */
export async function downloadModel(
  { hub, name }: { hub: string; name: string },
  folder: string,
  check: (draft: string) => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const draft = `${folder}.${randomUUID()}.part`;
  const fetchFirst = async (...files: string[]): Promise<boolean> => {
    for (const file of files) {
      if (await fetchFile(`${hub}/${name}/resolve/main/${file}`, join(draft, file), signal)) return true;
    }
    return false;
  };
  try {
    if (!(await fetchFirst(TOKENIZER))) throw new Error(`The hub has no ${TOKENIZER} for ${name}`);
    if (!(await fetchFirst(...WEIGHTS))) throw new Error(`The hub has no ONNX weights for ${name}`);
    await fetchFirst(TOKENIZER_CONFIG);
    await fetchFirst(POOLING);
    await check(draft);
    await rename(draft, folder).catch((error: unknown) => {
      // Another replica may have been quicker.
      if (!modelFilesIn(folder)) throw error;
    });
  } finally {
    await rm(draft, { recursive: true, force: true });
  }
}

/** False if there is no such file. */
async function fetchFile(address: string, path: string, signal: AbortSignal): Promise<boolean> {
  const response = await follow(address, signal);
  try {
    if (response.statusCode === 404) return false;
    if (response.statusCode !== 200) throw new Error(`The hub answered with HTTP ${response.statusCode}`);
    await mkdir(dirname(path), { recursive: true });
    await pipeline(response, createWriteStream(path, { flush: true }), { signal });
    return true;
  } finally {
    response.destroy();
  }
}

async function follow(address: string, signal: AbortSignal, redirects = 0): Promise<IncomingMessage> {
  const response = await send(address, { signal });
  const { statusCode = 0, headers } = response;
  if (statusCode < 300 || statusCode >= 400 || !headers.location) return response;
  response.destroy();
  const next = new URL(headers.location, address);
  if (redirects === MAX_REDIRECTS) throw new Error('The hub redirects too often');
  if (address.startsWith('https:') && next.protocol !== 'https:') throw new Error('The hub redirects away from https');
  return follow(next.href, signal, redirects + 1);
}
