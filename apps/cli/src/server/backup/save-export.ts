import { randomUUID } from 'node:crypto';
import { open, rename, rm, stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { promisify } from 'node:util';
import { createGunzip } from 'node:zlib';
import { CliError, UsageError } from '../../shared/failure.js';
import { fileError } from '../../shared/files.js';
import type { Io } from '../../shared/io.js';
import { resolveLinks } from '../../shared/replace-file.js';

type Write = (chunk: Uint8Array) => Promise<void>;

/** Runs an export and hands its bytes to `deliver`, which returns how many there were. */
export type Exporter = (deliver: (bytes: AsyncIterable<Uint8Array>) => Promise<number>) => Promise<number>;

/** The file appears only once it is whole and on disk, and only its owner may read it. Returns its size. */
export async function saveToFile(io: Io, file: string, force: boolean, exporter: Exporter): Promise<number> {
  const fail = (error: unknown): never => {
    throw fileError('write', file, error);
  };
  const path = await resolveLinks(resolve(io.cwd, file)).catch(fail);
  const before = await stat(path).catch(() => undefined);
  if (before && !before.isFile()) throw new UsageError(`${file} is not a regular file. Name one, or - for stdout.`);
  if (before && !force) throw new CliError('file_exists', `${file} already exists. To replace it, use --force.`);

  const temporary = `${path}.${randomUUID()}.part`;
  const handle = await open(temporary, 'wx', 0o600).catch(fail);
  try {
    const size = await exporter((bytes) => copyWhole(bytes, (chunk) => handle.appendFile(chunk).catch(fail)));
    await handle.sync().catch(fail);
    await rename(temporary, path).catch(fail);
    return size;
  } finally {
    await handle.close();
    await rm(temporary, { force: true });
  }
}

export async function saveToStdout({ binaryStdout }: Io, exporter: Exporter): Promise<number> {
  if (!binaryStdout) throw new UsageError('An export is not text. Name a file, or redirect stdout.');
  const write = promisify<Uint8Array>(binaryStdout.write.bind(binaryStdout));
  const fail = (error: unknown): never => {
    throw fileError('write', '<stdout>', error);
  };
  return exporter((bytes) => copyWhole(bytes, (chunk) => write(chunk).catch(fail)));
}

/** Copies the export and checks that it unzips, since a proxy can make a reply that broke off look complete. */
async function copyWhole(bytes: AsyncIterable<Uint8Array>, write: Write): Promise<number> {
  let size = 0;
  async function* written(): AsyncGenerator<Uint8Array> {
    for await (const chunk of bytes) {
      await write(chunk);
      size += chunk.length;
      yield chunk;
    }
  }
  const incomplete = new CliError('export_incomplete', 'The export arrived cut short or damaged. Try again.');
  try {
    const nowhere = new Writable({ write: (_chunk, _encoding, done): void => done() });
    await pipeline(written(), createGunzip({ chunkSize: 256 * 1024 }), nowhere);
  } catch (error) {
    throw String((error as NodeJS.ErrnoException).code).startsWith('Z_') ? incomplete : error;
  }
  if (size === 0) throw incomplete;
  return size;
}
