import type { Hit } from '../finding.js';
import type { Passage } from '../passage.js';

const IMAGE = /(?<!\\)!\[([^[\]]{0,200})\][([][^()[\]\s]{0,200}|<img\s[^<>]{0,2000}>/gi;
const MEANINGLESS_ALT = /^(?:|alt(?: text)?|image|img|picture|[\w-]+\.(?:png|jpe?g|gif|svg|webp))$/i;
/** In HTML, `alt=""` is how an author marks a decoration. */
const HAS_ALT = /\s(?:alt|aria-label|aria-hidden)\s*=|\srole=["'](?:presentation|none)/i;

export function* altText({ markup }: Passage): Iterable<Hit> {
  for (const { 0: image, 1: alt, index } of markup.matchAll(IMAGE)) {
    if (alt === undefined ? HAS_ALT.test(image) : !MEANINGLESS_ALT.test(alt.trim())) continue;
    yield {
      rule: 'alt-text',
      dimension: 'structural',
      severity: 'medium',
      confidence: alt?.trim() ? 0.75 : 0.95,
      at: index,
      subject: image,
      description: 'This image has no alt text that says what it shows.',
      suggestion: 'Describe it in a few words, since agents and screen readers get nothing else.',
    };
  }
}
