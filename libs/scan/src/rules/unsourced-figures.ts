import type { Hit } from '../finding.js';
import type { Passage } from '../passage.js';
import { excerpt } from '../text/excerpt.js';

const NUMBER = String.raw`(?<![\w.,])\d[\d.,]{0,14}`;
const PERCENT = String.raw`${NUMBER} ?(?:%|per ?cent\b)`;
const COMPARED = String.raw`(?:faster|slower|cheaper|better|worse|higher|lower|fewer|less|more|smaller|larger)\b`;
/** Figures that claim something about the world. A size, a version or a port claims nothing. */
const CLAIM = new RegExp(
  [
    String.raw`${PERCENT}\s+(?:of\s+(?!the\b|its\b|an?\b)\p{L}{1,30}|${COMPARED}|uptime|availability|accura(?:cy|te))`,
    String.raw`\b(?:cuts?|(?:reduc|improv|increas|sav)e[sd]?|grew|fell|rose|dropped)\s[^.\n]{0,40}?\bby\s+${PERCENT}`,
    String.raw`${NUMBER} ?(?:x|×|times)\s+${COMPARED}`,
    String.raw`${NUMBER} (?:million|billion)\s+(?:users|customers|people|developers|companies|downloads)`,
  ].join('|'),
  'giu',
);
const SOURCE =
  /\]\(|\]\[|\[\^|\[\d+\]|https?:|\b(?:sources?:|according to|as reported|measured|benchmark|survey|dashboard|see\s)|\([^()]{0,60}\b(?:19|20)\d\d\)/i;
/** Words which show that a figure is a setting, a goal or a condition, and no claim. */
const NO_CLAIM =
  /\b(?:if|when|once|until|unless|limit|threshold|default|target|goal|aim|slo|sla|must|should|at (?:most|least)|set|send|route|sample|roll|keep)s?\b/i;
const CONTEXT_LENGTH = 500;

export function* unsourcedFigures({ text, prose }: Passage): Iterable<Hit> {
  for (const { 0: claim, index: at } of prose.matchAll(CLAIM)) {
    const before = text
      .slice(Math.max(0, at - CONTEXT_LENGTH), at)
      .split(/\n\r?\n/)
      .at(-1)!;
    const [after = '', next = ''] = text.slice(at, at + CONTEXT_LENGTH).split(/\n\r?\n/, 2);
    const sentence = before.split(/[.!?]\s/).at(-1)! + after.split(/[.!?]\s/, 1)[0];
    // Skip table rows: a table's source is in the text around it, which this rule does not read.
    if (/^\s*\|/.test(before.slice(before.lastIndexOf('\n') + 1))) continue;
    if (SOURCE.test(before + after) || /^\W{0,3}sources?:/i.test(next) || NO_CLAIM.test(sentence)) continue;
    yield {
      rule: 'unsourced-figure',
      dimension: 'fair-witness',
      severity: 'medium',
      confidence: 0.7,
      at,
      subject: claim,
      description: `The figure in "${excerpt(claim)}" has no source in its paragraph.`,
      suggestion: 'Link to where it comes from, or say how it was measured.',
    };
  }
}
