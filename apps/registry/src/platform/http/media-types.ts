import { isUtf8 } from 'node:buffer';
import { extname } from 'node:path/posix';

const PLAIN_TEXT = 'text/plain; charset=utf-8';

/** No browser runs any of these. HTML, SVG, XML, PDF, scripts and styles must stay out. */
const INERT_TYPES = new Map([
  ['.md', 'text/markdown; charset=utf-8'],
  ['.mdx', 'text/markdown; charset=utf-8'],
  ['.markdown', 'text/markdown; charset=utf-8'],
  ['.json', 'application/json'],
  ['.yaml', 'application/yaml'],
  ['.yml', 'application/yaml'],
  ['.png', 'image/png'],
  ['.jpg', 'image/jpeg'],
  ['.jpeg', 'image/jpeg'],
  ['.gif', 'image/gif'],
  ['.webp', 'image/webp'],
  ['.gz', 'application/gzip'],
  ['.zip', 'application/zip'],
]);

/** The headers that give a hosted file's type. Other text is sent as plain text, and anything else as a download. */
export function typeHeadersOf(name: string, bytes: Uint8Array): Record<string, string> {
  const type = INERT_TYPES.get(extname(name).toLowerCase()) ?? (isText(bytes) ? PLAIN_TEXT : undefined);
  if (type) return { 'content-type': type };
  return { 'content-type': 'application/octet-stream', 'content-disposition': 'attachment' };
}

export function isCompressible(mediaType = ''): boolean {
  return !/^(?:image\/|application\/(?:gzip|zip|octet-stream))/.test(mediaType);
}

function isText(bytes: Uint8Array): boolean {
  return isUtf8(bytes) && !bytes.includes(0);
}
