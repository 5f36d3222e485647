import { decodeText } from '#manifest';
import { type FileScan, examineFile, capHits, MAX_FILE_BYTES, roleOf } from './examine.js';
import type { Flaw } from './finding.js';
import type { Glossary } from './passage.js';
import { linkCheck } from './rules/broken-links.js';

interface Subject {
  kind: string;
  name: string;
  description?: string;
}

/**
 * The flaws of each file of one entry, its broken links among them. A file that was not read counts only as a link
 * target.
 */
export function flawsOfEntry(
  { kind, description }: Subject,
  files: ReadonlyMap<string, FileScan | undefined>,
): Map<string, Flaw[]> {
  const brokenLinks = linkCheck(new Map(Array.from(files, ([path, file]) => [path, file?.anchors])), kind);
  return new Map(
    Array.from(files, ([path, file]) => {
      // Where the manifest has a description of its own, that is what a search reads.
      const isOverridden = description !== undefined && description !== file?.description;
      const own = file?.flaws.filter(({ rule }) => !(isOverridden && rule === 'vague-description')) ?? [];
      const flaws = file ? [...own, ...capHits(brokenLinks(path, file.links))] : [];
      return [path, flaws.toSorted((a, b) => a.line - b.line || a.column - b.column)];
    }),
  );
}

/** Runs every rule on an entry whose files are all at hand. */
export function scanEntry(
  entry: Subject,
  files: { path: string; main?: boolean; bytes: Uint8Array }[],
  glossary: Glossary = [],
): Map<string, Flaw[]> {
  const examined = files.map(({ path, main, bytes }) => {
    const file = { kind: entry.kind, name: entry.name, path, main };
    const isRead = roleOf(file) && bytes.length <= MAX_FILE_BYTES;
    return [path, isRead ? examineFile(file, decodeText(bytes), glossary) : undefined] as const;
  });
  return flawsOfEntry(entry, new Map(examined));
}
