import { stemmer } from 'stemmer';
import { fold } from './fold.js';
import { STOP_WORDS } from './stop-words.js';

/** Scripts in which spaces do not mark where a word ends. */
const UNSPACED = String.raw`\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{sc=Hangul}\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}`;
const RUN = /[\p{L}\p{N}][\p{L}\p{N}\p{M}]*/gu;
const UNSPACED_RUN = new RegExp(`([${UNSPACED}]+)`, 'u');
/** A single Han or Hangul character is a word, unlike a single kana. */
const IDEOGRAPH = /[\p{sc=Han}\p{sc=Hangul}]/u;
/** `getHTTPStatus` breaks twice, `URLs` nowhere. It looks ahead first, or a run of accents would take quadratic time. */
const CAMEL_BREAK = /(?=\p{Lu})(?<=[\p{Ll}\p{N}]\p{M}*)|(?<=\p{Lu})(?=\p{Lu}(?!s(?!\p{Ll}))\p{Ll})/u;
const MAX_WORD_LENGTH = 64;
const MAX_KNOWN_STEMS = 50_000;

export interface Words {
  /** In order: identifiers split, and unspaced scripts as overlapping pairs of characters. */
  parts: string[];
  /** The same with identifiers whole, so that `GitHub` meets `github`. Absent if nothing was split. */
  wholes?: string[];
  /** The characters of those pairs, for queries of just one. */
  ideographs: string[];
}

/** Folded, but not stemmed, and with stop words. */
export function wordsOf(text: string): Words {
  const words: Words = { parts: [], ideographs: [] };
  const add = (parts: string[], wholes = parts): void => {
    if (wholes !== parts) words.wholes ??= [...words.parts];
    for (const part of parts) words.parts.push(part);
    for (const whole of words.wholes ? wholes : []) words.wholes?.push(whole);
  };
  for (const run of text.normalize('NFKC').match(RUN) ?? []) {
    if (/^[A-Za-z\d][a-z\d]*$/.test(run)) {
      add([wordFrom(run)]);
      continue;
    }
    for (const [index, piece] of run.split(UNSPACED_RUN).entries()) {
      if (piece === '') continue;
      if (index % 2 === 1) add(pairsOf(piece, words.ideographs));
      else {
        const parts = piece.split(CAMEL_BREAK).map(wordFrom);
        add(parts, parts.length > 1 ? [wordFrom(piece)] : parts);
      }
    }
  }
  return words;
}

/** The words that carry meaning. A text of nothing but stop words keeps them, so a domain named "it" can be found. */
export function keywordsOf({ parts, wholes }: Words): string[] {
  const split = wholes && new Set(parts);
  const all = split ? [...parts, ...wholes.filter((whole) => !split.has(whole))] : parts;
  const keywords = all.filter((word) => !STOP_WORDS.has(word));
  return keywords.length > 0 ? keywords : all;
}

const stems = new Map<string, string>();

/** Porter's stem of an English word. Remembered, since a catalog repeats the same few thousand words. */
export function stemOf(word: string): string {
  let stem = stems.get(word);
  if (stem === undefined) {
    if (stems.size >= MAX_KNOWN_STEMS) stems.clear();
    stem = /^[a-z]+$/.test(word) ? stemmer(word) : word;
    // Longer words are not cached: V8 keeps them as slices, which hold on to the whole text that they were cut from.
    if (word.length < 13) stems.set(word, stem);
  }
  return stem;
}

/** The whole analysis of a text: the terms under which it is ranked. */
export function termsOf(text: string): string[] {
  return keywordsOf(wordsOf(text)).map(stemOf);
}

function wordFrom(piece: string): string {
  return fold(piece.slice(0, MAX_WORD_LENGTH));
}

function pairsOf(run: string, ideographs: string[]): string[] {
  const characters = Array.from(run);
  if (characters.length === 1) return characters;
  for (const character of characters) if (IDEOGRAPH.test(character)) ideographs.push(character);
  return characters.slice(1).map((second, index) => characters[index] + second);
}
