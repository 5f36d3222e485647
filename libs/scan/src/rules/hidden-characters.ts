import type { Hit } from '../finding.js';
import type { Passage } from '../passage.js';
import { spell } from '../text/excerpt.js';

/** The flag of a region, such as Scotland's, is spelt in tag characters. */
const RUN =
  /(?<flag>\u{1F3F4}[\u{E0061}-\u{E007A}]{2}[\u{E0030}-\u{E0039}\u{E0061}-\u{E007A}]{1,3}\u{E007F})|(?:(?![\t\n\r\f])[\p{Cc}\p{Default_Ignorable_Code_Point}]){1,1000}/gu;
const SMUGGLES = /[\u{E0000}-\u{E007F}\u202D\u202E]|.{8}/su;
const RIGHT_TO_LEFT = /[\p{sc=Arabic}\p{sc=Hebrew}\p{sc=Syriac}\p{sc=Thaana}\p{sc=Nko}\p{sc=Adlam}]/u;
const UNSPACED = /[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}\p{sc=Tibetan}]/u;
const JOINING_LETTER = /(?![\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}])[\p{L}\p{M}]$/u;
const EMOJI = /[\p{Extended_Pictographic}\p{Emoji_Modifier}]$/u;

export function* hiddenCharacters({ text }: Passage): Iterable<Hit> {
  for (const { 0: run, index: at, groups } of text.matchAll(RUN)) {
    if (groups!.flag || hasPurpose(run, text, at)) continue;
    const [first, ...rest] = run;
    const what = spell(first!) + (rest.length > 0 ? ` and ${rest.length} more` : '');
    yield {
      rule: 'hidden-character',
      dimension: 'structural',
      severity: SMUGGLES.test(run) ? 'high' : 'medium',
      confidence: 0.95,
      at,
      subject: what,
      description: `The text holds ${what}, which an agent reads and a person does not see.`,
      suggestion: 'Delete it, and find out how it got there.',
    };
  }
}

/** Whether the surrounding script or emoji needs the character. */
function hasPurpose(run: string, text: string, at: number): boolean {
  const before = text.slice(Math.max(0, at - 2), at);
  const after = String.fromCodePoint(text.codePointAt(at + run.length) ?? 32);
  if (/^\uFE0F?\u200D$/.test(run) && EMOJI.test(before) && EMOJI.test(after)) return true;
  if (/^[\u200C\u200D]$/.test(run)) return JOINING_LETTER.test(before);
  if (/^\p{Variation_Selector}$/u.test(run)) return /\P{ASCII}$/u.test(before) || after === '\u20E3';
  if (/^[\u061C\u200E\u200F\u202A-\u202C\u2066-\u2069]{1,3}$/.test(run))
    return RIGHT_TO_LEFT.test(text.slice(Math.max(0, at - 100), at + 100));
  if (run === '\u00AD') return /\p{L}$/u.test(before) && /\p{L}/u.test(after);
  return run === '\u200B' ? UNSPACED.test(before) : run === '\uFEFF' && at === 0;
}
