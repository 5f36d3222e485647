import { mkdir, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { FORMATS, type RenderContext } from '#formats';
import type { View } from '#manifest';
import { fileError } from '../files.js';
import type { Io } from '../io.js';

/** Writes every format at the path where the registry would serve it, and returns the files. */
export async function writeStaticSite(io: Io, folder: string, view: View, context: RenderContext): Promise<string[]> {
  const written: string[] = [];
  for (const format of FORMATS) {
    const file = join(folder, format.path);
    const text = format.render(view, context);
    await replaceFile(resolve(io.cwd, file), text).catch((error: unknown) => {
      throw fileError('write', file, error);
    });
    if (text !== undefined) written.push(file);
  }
  return written;
}

async function replaceFile(path: string, text: string | undefined): Promise<void> {
  // What an earlier run wrote may name entries that are hidden by now.
  if (text === undefined) return rm(path, { force: true });
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, text);
}
