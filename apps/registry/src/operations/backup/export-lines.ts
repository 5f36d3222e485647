import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { cutShort, damaged, invalid, OPENING } from './export-format.js';

/** Many times the largest manifest. It bounds the memory that a file without line breaks can take. */
const MAX_LINE_LENGTH = 128 * 1024 * 1024;
const SNIFFED_BYTES = 64;

type Bytes = AsyncIterable<Uint8Array>;

/** The lines of an export, a batch at a time. A browser may have unpacked it, and git changed its line endings. */
export async function* linesOf(source: Bytes): AsyncGenerator<string[]> {
  const file = await peek(source);
  const content = file.head[0] === 0x1f && file.head[1] === 0x8b ? await peek(unpacked(file.all)) : file;
  const encoding = encodingOf(content.head);
  const start = new TextDecoder(encoding).decode(content.head).trimStart();
  if (!start.startsWith(OPENING) && !OPENING.startsWith(start)) throw notAnExport(start);

  const decoder = new TextDecoder(encoding);
  let rest = '';
  for await (const chunk of content.all) {
    // Lines are split by hand, because `readline` also splits at U+2028, which JSON does not escape.
    const lines = decoder.decode(chunk, { stream: true }).split('\n');
    lines[0] = rest + lines[0];
    rest = lines.pop()!;
    if (rest.length > MAX_LINE_LENGTH) throw damaged('one of its lines is longer than any row can be');
    yield lines.map((line) => line.trim()).filter(Boolean);
  }
  if (rest.trim() === '') return;
  if (!/^\["end",.*\}\]$/.test(rest.trim())) throw cutShort();
  yield [rest.trim()];
}

async function peek(source: Bytes): Promise<{ head: Buffer; all: Bytes }> {
  const chunks = source[Symbol.asyncIterator]();
  let taken = Buffer.alloc(0);
  while (taken.length < SNIFFED_BYTES) {
    const { done, value } = await chunks.next();
    if (done) break;
    taken = Buffer.concat([taken, value]);
  }
  async function* all(): Bytes {
    yield taken;
    yield* { [Symbol.asyncIterator]: () => chunks };
  }
  return { head: taken.subarray(0, SNIFFED_BYTES), all: all() };
}

async function* unpacked(source: Bytes): Bytes {
  try {
    // A failure of either stream comes out of the last one.
    yield* pipeline(Readable.from(source), createGunzip({ chunkSize: 256 * 1024 }), () => {});
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === 'Z_BUF_ERROR') throw cutShort();
    throw code === 'Z_DATA_ERROR' ? damaged(`it cannot be unpacked (${message})`) : error;
  }
}

function encodingOf(head: Buffer): string {
  const mark = head.toString('hex', 0, 2);
  return mark === 'fffe' ? 'utf-16le' : mark === 'feff' ? 'utf-16be' : 'utf-8';
}

function notAnExport(start: string): Error {
  if (/^(PGDMP|--\s+-- PostgreSQL)/.test(start)) {
    return invalid('The file is a Postgres dump, not a Frontdesk export. Restore it with pg_restore or psql.');
  }
  if (start.startsWith('\u001F')) return damaged("it was saved as text, as PowerShell's > does");
  return invalid('The file is not a Frontdesk export, as `frontdesk export` writes them.');
}
