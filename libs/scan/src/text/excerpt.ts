import { Report } from '#manifest';
import type { Place } from '../finding.js';

const INVISIBLE = /[\p{Cc}\p{Cf}\p{Default_Ignorable_Code_Point}]/gu;
const MAX_LENGTH = 200;

/** A team's text made fit for a report: one short line in which every character can be seen. */
export function excerpt(text: string, length = MAX_LENGTH): string {
  const line = text.replace(/[ \t\r\n]+/g, ' ').trim();
  const shown = line.slice(0, length).toWellFormed().replace(INVISIBLE, spell);
  return Math.max(line.length, shown.length) > length ? `${shown.slice(0, length).toWellFormed()}…` : shown;
}

export function spell(character: string): string {
  return `<U+${character.codePointAt(0)!.toString(16).toUpperCase().padStart(4, '0')}>`;
}

/** `\s` would also drop U+FEFF, which is a hidden character. */
export function withoutWhitespace(text: string): string {
  return text.replace(/[ \t\r\n]+/g, '');
}

export function placesIn(text: string): (at: number) => Place {
  const lines = new Report('');
  lines.indexLines(text);
  return (at) => {
    const { line, column } = lines.position(at);
    const [context] = text.slice(at - Math.min(column - 1, 80), at + MAX_LENGTH).split('\n', 1);
    return { line, column, context: excerpt(context!) };
  };
}
