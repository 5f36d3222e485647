import { type Hit, MAX_HITS, toHit } from './hit.js';

const MAX_READ = 64 * 1024;
const ITEM = /^(?:[-*•]|\d{1,3}[.)]) +/m;
const HEADING = /^#{1,6} +/m;
const PARAGRAPH_END = /\n(?:[ \t]*|-{3,})\n/;
const NOTHING = [
  /^(?:no|0|found 0) (?:\w+ )?(?:results?|match(?:es)?|hits?|documents?)\b.{0,200}$/i,
  /^(?:nothing|no(?: \w+){1,3}) (?:was |were )?(?:found|matched)(?:\.?| for .{0,200})$/i,
];
/** A first line such as "Found 3 pages." or "2 results for keys". */
const TALLY = [
  /^(?:found|showing) \d+(?: \w+){1,2}[.:]?$/i,
  /^(?:#{1,6} +)?(?:found |showing )?\d+ (?:results?|match(?:es)?|hits?)(?: (?:for|matching|found)\b[^:]{0,200})?[.:]?$/i,
];
/** Such as "These may help:". */
const PREAMBLE = /^.{0,200}:$/;
/** A document's own title, above the headings of its sections. */
const TITLE = /^(#{1,5}) .*\n+(?=\1#+ )/;
const LINK = /https?:\/\/[^\s<>"')\]]*[^\s<>"')\].,;:]/;

/** One hit for each section, or else each list item, or else each paragraph. */
export function hitsInText(whole: string): Hit[] {
  const text = whole.slice(0, MAX_READ).replaceAll('\r\n', '\n').trim();
  if (NOTHING.some((phrase) => phrase.test(text))) return [];
  return partsOf(withoutOpening(text))
    .slice(0, MAX_HITS * 5)
    .map((part) => part.trim())
    .filter((part) => !PREAMBLE.test(part))
    .flatMap((part) => {
      const name = part.split('\n', 1)[0]?.replace(HEADING, '').replace(ITEM, '');
      return toHit({ name, description: part, uri: LINK.exec(part)?.[0] }) ?? [];
    });
}

/** Drops a count or a title, which would otherwise become the server's first and perhaps only hit. */
function withoutOpening(text: string): string {
  const [first = ''] = text.split('\n', 1);
  const isTally = TALLY.some((phrase) => phrase.test(first));
  return (isTally ? text.slice(first.length).trim() : text).replace(TITLE, '');
}

function partsOf(text: string): string[] {
  const split = [HEADING, ITEM].map((marker) => text.split(marker)).find((parts) => parts.length > 2);
  return split ?? text.split(PARAGRAPH_END);
}
