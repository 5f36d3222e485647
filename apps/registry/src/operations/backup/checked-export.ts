import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { damaged, decode, type Origin, type Part, type Section, tooNew } from './export-format.js';
import { linesOf } from './export-lines.js';
import { EXPORTED_TABLES } from './tables.js';

const MAX_SECTIONS = 1000;
const READ_BYTES = 256 * 1024;

/** An export that is known to be whole. */
export interface CheckedExport {
  origin: Origin;
  sections: Section[];
  parts(): AsyncIterable<Part>;
}

/** Reads an export to its end and keeps a copy for `use`, so that a bad file or a slow upload never holds up writes. */
export async function withCheckedExport<T>(
  source: AsyncIterable<Uint8Array>,
  use: (file: CheckedExport) => Promise<T>,
): Promise<T> {
  const path = join(tmpdir(), `frontdesk-import-${randomUUID()}`);
  const copy = await open(path, 'wx+', 0o600).catch(noDiskSpace);
  try {
    // The open file is unlinked at once, so that no secret stays on disk however the process ends.
    await rm(path);
    const outline = await check(decode(linesOf(copied(source, copy))));
    return await use({ ...outline, parts: () => decode(linesOf(contentOf(copy))) });
  } finally {
    await copy.close();
  }
}

async function check(parts: AsyncIterable<Part>): Promise<Omit<CheckedExport, 'parts'>> {
  let origin!: Origin;
  const sections: Section[] = [];
  for await (const part of parts) {
    if ('origin' in part) ({ origin } = part);
    if ('section' in part && sections.push(part.section) > MAX_SECTIONS) throw damaged('it has too many tables');
  }
  const unknown = sections.find(({ name }) => !EXPORTED_TABLES.some((table) => table.name === name));
  if (unknown) throw tooNew(origin, `has the table ${unknown.name}`);
  return { origin, sections };
}

async function* copied(source: AsyncIterable<Uint8Array>, copy: FileHandle): AsyncGenerator<Uint8Array> {
  for await (const chunk of source) {
    await copy.appendFile(chunk).catch(noDiskSpace);
    yield chunk;
  }
}

async function* contentOf(file: FileHandle): AsyncGenerator<Uint8Array> {
  for (let position = 0; ;) {
    const { buffer, bytesRead } = await file.read(Buffer.allocUnsafe(READ_BYTES), 0, READ_BYTES, position);
    if (bytesRead === 0) return;
    position += bytesRead;
    yield buffer.subarray(0, bytesRead);
  }
}

function noDiskSpace({ code }: NodeJS.ErrnoException): never {
  const message = `An import needs room for a copy of the file in ${tmpdir()}, which cannot be written (${code}).`;
  throw new FrontdeskError('internal', `${message} Nothing was imported.`);
}
