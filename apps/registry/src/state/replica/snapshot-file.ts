import { hash, randomUUID } from 'node:crypto';
import { createReadStream, createWriteStream } from 'node:fs';
import { mkdir, readdir, rename, rm, stat, utimes } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { createGunzip, createGzip } from 'node:zlib';
import { z } from 'zod';
import type { Snapshot } from '../change-log/change.js';

const FORMAT = 1;
/** No write takes this long, so an older temporary file was left by a process that was killed. */
const ABANDONED_MS = 600_000;

const header = z.object({ format: z.literal(FORMAT) });

/**
 * One database's snapshot, as gzipped JSON lines: a header, then `[topic, record]`. The checksum of gzip shows damage.
 * The file's modification time is when its content was last known to be current.
 */
export class SnapshotFile {
  readonly path: string;

  constructor(dataDir: string, databaseUrl: string) {
    this.path = join(dataDir, `snapshot-${identityOf(databaseUrl)}.jsonl.gz`);
  }

  /** Undefined if there is no file. */
  async syncedAt(): Promise<number | undefined> {
    return (await stat(this.path).catch(() => undefined))?.mtimeMs;
  }

  async read(): Promise<Snapshot['records']> {
    const records: Snapshot['records'] = {};
    await pipeline(createReadStream(this.path), createGunzip().setEncoding('utf8'), async (chunks) => {
      const lines = linesIn(chunks as AsyncIterable<string>);
      const first = await lines.next();
      if (!header.safeParse(JSON.parse(first.value ?? 'null')).success) throw new Error('Its format is not known');
      for await (const line of lines) {
        const [topic, record] = JSON.parse(line) as [string, unknown];
        (records[topic] ??= []).push(record);
      }
    });
    return records;
  }

  /** The old file stays until the new one is whole and on disk. */
  async write({ records, syncedAt }: Snapshot): Promise<void> {
    await mkdir(dirname(this.path), { recursive: true, mode: 0o700 });
    await this.removeAbandonedFiles();
    const temporary = `${this.path}.${randomUUID()}`;
    try {
      const file = createWriteStream(temporary, { mode: 0o600, flush: true });
      await pipeline(linesOf(records), createGzip({ level: 1 }), file);
      await utimes(temporary, new Date(), new Date(syncedAt));
      await rename(temporary, this.path);
    } finally {
      await rm(temporary, { force: true });
    }
  }

  confirm(syncedAt: number): Promise<void> {
    return utimes(this.path, new Date(), new Date(syncedAt));
  }

  private async removeAbandonedFiles(): Promise<void> {
    const folder = dirname(this.path);
    for (const name of await readdir(folder)) {
      if (!name.startsWith(`${basename(this.path)}.`)) continue;
      const temporary = await stat(join(folder, name)).catch(() => undefined);
      if (temporary && Date.now() - temporary.ctimeMs > ABANDONED_MS) await rm(join(folder, name), { force: true });
    }
  }
}

/** Identifies a database by its URL without the credentials, so that rotating the password keeps the snapshot. */
function identityOf(databaseUrl: string): string {
  return hash('sha256', databaseUrl.replace(/^[^/]*\/\/(?:[^/?]*@)?|[?&]password=[^&]*/g, '')).slice(0, 16);
}

function* linesOf(records: Snapshot['records']): Generator<string> {
  yield `${JSON.stringify({ format: FORMAT })}\n`;
  for (const [topic, list] of Object.entries(records)) {
    for (const record of list) yield `${JSON.stringify([topic, record])}\n`;
  }
}

/** Lines are split by hand, because `readline` also splits at U+2028, which JSON does not escape. */
async function* linesIn(chunks: AsyncIterable<string>): AsyncGenerator<string, undefined> {
  let rest = '';
  for await (const chunk of chunks) {
    const lines = chunk.split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    yield* lines;
  }
}
