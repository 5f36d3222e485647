export interface Piece {
  text: string;
  isMatch: boolean;
}

const UNSPACED = String.raw`\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}`;
/** As the index splits them: `createIssue` is two words, and so are two characters of a script without spaces. */
const WORD = new RegExp(
  String.raw`[${UNSPACED}]|\p{Lu}+(?!\p{Ll})|\p{Lu}?(?:(?![${UNSPACED}\p{Lu}])[\p{L}\p{M}\p{N}])+`,
  'gu',
);
const SYNTAX = /\bNOT\s+(?:"[^"]*"|\S+)|\b(?:kind|org|server|tag|status|auth):(?:"[^"]*"|\S*)|\b(?:AND|OR)\b/g;
const FILLERS = new Set('a an and are do for how i if in is it my of on or the this to what with'.split(' '));

/** The words of a query that are worth marking, with what the registry took any misspelt ones for. */
export function termsOf(query: string, corrections: Record<string, string> = {}): string[] {
  const words = [query.replaceAll(SYNTAX, ' '), ...Object.values(corrections)].join(' ').match(WORD) ?? [];
  return words.map(folded).flatMap((word) => (FILLERS.has(word) ? [] : rootOf(word)));
}

/** Cuts a text where its words start with a term. It only guides the eye: the registry decides what matches. */
export function piecesOf(text: string, terms: string[]): Piece[] {
  const pieces: Piece[] = [];
  let end = 0;
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const plain = folded(word);
    if (!terms.some((term) => plain.startsWith(term))) continue;
    pieces.push({ text: text.slice(end, index), isMatch: false }, { text: word, isMatch: true });
    end = index + word.length;
  }
  return [...pieces, { text: text.slice(end), isMatch: false }].filter((piece) => piece.text !== '');
}

function folded(word: string): string {
  return (
    word
      .normalize('NFD')
      .replaceAll(/[\u0300-\u036f]/g, '')
      .toLowerCase() || word
  );
}

function rootOf(word: string): string {
  return /^(.{3,}?)(?:ing|ies|es|ed|s)$/.exec(word)?.[1] ?? word;
}
