import { gzipSync } from 'node:zlib';
import { createTar } from 'nanotar';

export interface Member {
  path: string;
  bytes: Uint8Array;
  executable?: boolean;
}

const BLOCK = 512;
const NAME_BYTES = 100;
const PREFIX = { at: 345, bytes: 155 };
const CHECKSUM_AT = 148;
const GZIP_SYSTEM_AT = 9;

/** A path as ustar holds it, if it can. The `skills` package knows no other form of long name. */
export function splitPath(path: string): { prefix: string; name: string } | undefined {
  const segments = path.split('/');
  for (let cut = 0; cut < segments.length; cut++) {
    const [prefix, name] = [segments.slice(0, cut).join('/'), segments.slice(cut).join('/')];
    if (Buffer.byteLength(prefix) > PREFIX.bytes) break;
    if (Buffer.byteLength(name) <= NAME_BYTES) return { prefix, name };
  }
  return undefined;
}

/** The same members give the same bytes. Every path must pass `splitPath`. */
export function tarGz(members: Member[]): Uint8Array {
  const archive = gzipSync(Buffer.concat([...members.map(recordOf), Buffer.alloc(2 * BLOCK)]));
  archive[GZIP_SYSTEM_AT] = 0xff;
  return archive;
}

/** nanotar cuts long names short and may leave out the end marker, so it writes one member at a time. */
function recordOf({ path, bytes, executable }: Member): Buffer {
  const { prefix, name } = splitPath(path)!;
  const tar = createTar([{ name, data: bytes, attrs: { mode: executable ? '755' : '644', mtime: 0, uid: 0, gid: 0 } }]);
  const record = Buffer.from(tar.buffer, 0, BLOCK + Math.ceil(bytes.length / BLOCK) * BLOCK);
  record.write(prefix, PREFIX.at);
  record.fill(' ', CHECKSUM_AT, CHECKSUM_AT + 8);
  const checksum = record.subarray(0, BLOCK).reduce((sum, byte) => sum + byte, 0);
  record.write(`${checksum.toString(8).padStart(6, '0')}\0`, CHECKSUM_AT);
  return record;
}
