import { LIMITS } from '../limits.js';
import { notAManifest, tooLarge } from '../refusals.js';
import type { Report } from '../report.js';
import { decode, withoutBom } from './decode.js';

/** The file as text with "\n" line ends, which is what every offset counts in. */
export function readText(source: Uint8Array | string, report: Report): string {
  if (Buffer.byteLength(source) > LIMITS.manifestBytes) throw tooLarge('The manifest', LIMITS.manifestBytes);
  const decoded = typeof source === 'string' ? { text: withoutBom(source), encoding: 'utf-8' } : decode(source);
  const text = withLineFeeds(decoded.text);
  report.indexLines(text);

  const nul = text.indexOf('\0');
  if (nul !== -1)
    throw notAManifest('it holds a NUL character, so it is binary, or text in neither UTF-8 nor UTF-16', nul);
  if (typeof source !== 'string' && decoded.encoding === 'windows-1252') {
    // oxlint-disable-next-line no-control-regex
    if (/[\x01-\x08\x0E-\x1F]/.test(text)) throw notAManifest('it is a binary file');
    const firstBadByte = withLineFeeds(new TextDecoder().decode(source)).indexOf('\uFFFD');
    report.warn(firstBadByte, {
      code: 'legacy_encoding',
      message: 'Bytes that are not valid UTF-8 were read as Windows-1252, which garbles other code pages.',
      fix: 'Save the file as UTF-8.',
    });
  }
  return text;
}

function withLineFeeds(text: string): string {
  return text.replace(/\r\n?/g, '\n');
}
