type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'windows-1252';

// Bytes 0x80 to 0x9F. Node 20's TextDecoder reads them as Latin-1 control characters.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8DŽ\x8F\x90‘’“”•–—˜™š›œ\x9DžŸ';
/** One UTF-8 sequence, or else one stray byte. */
const NON_ASCII = /[\xC2-\xDF][\x80-\xBF]|[\xE0-\xEF][\x80-\xBF]{2}|[\xF0-\xF4][\x80-\xBF]{3}|[\x80-\xFF]/g;

/** Reads UTF-8 or UTF-16, with or without a byte-order mark, and anything else as Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  return decode(bytes).text;
}

export function decode(bytes: Uint8Array): { text: string; encoding: Encoding } {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const encoding = detectUtf16(buffer);
  if (encoding) {
    const units = Buffer.from(buffer.subarray(0, buffer.length - (buffer.length % 2)));
    return { text: withoutBom((encoding === 'utf-16be' ? units.swap16() : units).toString('utf16le')), encoding };
  }
  try {
    return { text: withoutBom(new TextDecoder('utf-8', { fatal: true }).decode(buffer)), encoding: 'utf-8' };
  } catch {
    return { text: decodeLegacy(buffer), encoding: 'windows-1252' };
  }
}

export function withoutBom(text: string): string {
  return text.replace(/^\uFEFF+/, '');
}

/** Decodes invalid UTF-8. If most of its non-ASCII is valid UTF-8, that part is kept; else all is Windows-1252. */
function decodeLegacy(buffer: Buffer): string {
  const latin1 = buffer.toString('latin1').replace(/^\xEF\xBB\xBF/, '');
  let utf8Lead = 0;
  for (const [match] of latin1.matchAll(NON_ASCII)) utf8Lead += match.length > 1 ? 1 : -1;
  return latin1.replace(utf8Lead > 0 ? NON_ASCII : /[\x80-\x9F]/g, (match) =>
    match.length > 1 ? Buffer.from(match, 'latin1').toString() : (WINDOWS_1252[match.charCodeAt(0) - 0x80] ?? match),
  );
}

/** With no byte-order mark, YAML tells UTF-16 by its first character, which is ASCII. */
function detectUtf16([first, second]: Buffer): Encoding | undefined {
  if (first === undefined || second === undefined) return undefined;
  if ((first === 0xff && second === 0xfe) || (first !== 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second !== 0)) return 'utf-16be';
  return undefined;
}
