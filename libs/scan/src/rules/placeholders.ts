import type { Hit } from '../finding.js';
import type { Passage } from '../passage.js';
import { excerpt } from '../text/excerpt.js';

const PLACEHOLDERS = [
  // TODO as a marker, and not as in "keep a TODO list".
  /\b(?:TODO|FIXME)(?=:|\([\w@ -]{1,40}\)|\]| - )|(?<=^[ \t#*>|-]{0,20}|[.:|] )(?:TODO|FIXME)\b(?! (?:list|item|comment|file)|\.\w)|\bTBD\b/gm,
  /\blorem ipsum\b|\[(?:insert|add|your) [^[\]\n]{1,60} here\](?![([])|\b(?:description|text|content) goes here\b/gi,
  /(?<=^[ \t*_]{0,9})(?:todo|tbd|coming soon|under construction|to be (?:written|done)|placeholder|(?:your|add a) description here|change ?me)(?=[.!*_ \t]{0,9}$)(?<![a-z,]\r?\n.{0,40})/gim,
];

export function* placeholders({ prose }: Passage): Iterable<Hit> {
  const seen = new Set<number>();
  for (const pattern of PLACEHOLDERS) {
    for (const { 0: found, index } of prose.matchAll(pattern)) {
      if (seen.has(index)) continue;
      seen.add(index);
      yield {
        rule: 'placeholder',
        dimension: 'structural',
        severity: 'medium',
        confidence: 0.85,
        at: index,
        subject: found,
        description: `"${excerpt(found)}" stands in for text that was never written.`,
        suggestion: 'Write the text, or remove the placeholder.',
      };
    }
  }
}
