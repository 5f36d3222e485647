import { isUtf8 } from 'node:buffer';

/** A file's text, and the way back to exactly its bytes. */
export interface Decoded {
  text: string;
  encoding: 'UTF-8' | 'UTF-16' | 'a legacy code page';
  encode(text: string): Buffer;
}

/** Unlike `decodeText`, this loses nothing: in an unknown code page, each byte stands for itself. */
export function decodeExactly(bytes: Buffer): Decoded {
  const [first, second] = bytes;
  const isBigEndian = (first === 0xfe && second === 0xff) || (first === 0 && second !== 0);
  const isUtf16 = bytes.length % 2 === 0 && (isBigEndian || (first === 0xff && second === 0xfe) || second === 0);
  const charset = isUtf16 ? 'utf16le' : isUtf8(bytes) ? 'utf8' : 'latin1';
  const ordered = (buffer: Buffer): Buffer => (isUtf16 && isBigEndian ? Buffer.from(buffer).swap16() : buffer);

  const whole = ordered(bytes).toString(charset);
  const mark = (charset === 'latin1' ? /^(?:\xEF\xBB\xBF)*/ : /^\uFEFF*/).exec(whole)![0];
  return {
    text: whole.slice(mark.length),
    encoding: ({ utf8: 'UTF-8', utf16le: 'UTF-16', latin1: 'a legacy code page' } as const)[charset],
    encode: (text) => ordered(Buffer.from(mark + text, charset)),
  };
}
