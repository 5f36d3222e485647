import { randomUUID } from 'node:crypto';
import { createWriteStream } from 'node:fs';
import { mkdir, rename, rm } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import type { Dialler, Reply } from '#outbound';
import { modelFilesIn, POOLING, TOKENIZER, TOKENIZER_CONFIG, WEIGHTS } from './model-files.js';

const MAX_REDIRECTS = 5;
/** A model may be of any size and take any time, as long as it keeps coming. */
const LIMITS = { idleMs: 60_000, maxBytes: Infinity };

/**
 * Fetches a model from a Hugging Face hub. It is given its folder only once `check` has passed, so neither a crash nor
 * a proxy's error page leaves a broken model behind, and replicas may share the folder.
 */
export async function downloadModel(
  dialler: Dialler,
  { hub, name }: { hub: string; name: string },
  folder: string,
  check: (draft: string) => Promise<void>,
  signal: AbortSignal,
): Promise<void> {
  const draft = `${folder}.${randomUUID()}.part`;
  const fetchFirst = async (...files: string[]): Promise<boolean> => {
    for (const file of files) {
      if (await fetchFile(dialler, `${hub}/${name}/resolve/main/${file}`, join(draft, file), signal)) return true;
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
async function fetchFile(dialler: Dialler, address: string, path: string, signal: AbortSignal): Promise<boolean> {
  const reply = await follow(dialler, address, signal);
  try {
    if (reply.status === 404) return false;
    if (reply.status !== 200) throw new Error(`The hub answered with HTTP ${reply.status}`);
    await mkdir(dirname(path), { recursive: true });
    await pipeline(reply.chunks(), createWriteStream(path, { flush: true }), { signal });
    return true;
  } finally {
    reply.destroy();
  }
}

async function follow(dialler: Dialler, address: string, signal: AbortSignal, redirects = 0): Promise<Reply> {
  const reply = await dialler.admin.send(address, { method: 'GET', signal, ...LIMITS });
  const { status, headers } = reply;
  if (status < 300 || status >= 400 || !headers.location) return reply;
  reply.destroy();
  const next = new URL(headers.location, address);
  if (redirects === MAX_REDIRECTS) throw new Error('The hub redirects too often');
  if (address.startsWith('https:') && next.protocol !== 'https:') throw new Error('The hub redirects away from https');
  return follow(dialler, next.href, signal, redirects + 1);
}
