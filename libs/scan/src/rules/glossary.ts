import type { Hit } from '../finding.js';
import type { Glossary, Passage } from '../passage.js';
import { excerpt } from '../text/excerpt.js';

/** A word, or a mark. A name such as `my_whitelist` or `whitelist.txt` is one word. */
const TOKEN = /[\p{L}\p{M}\p{N}]+(?:[._/@][\p{L}\p{M}\p{N}]+){0,20}|\S/gu;
const MAX_TOKENS = 12;
const NEARBY = 60;

/** A trie of the glossary's phrases, so that the cost of a scan does not grow with the number of terms. */
interface TrieNode {
  next: Map<string, TrieNode>;
  term?: string;
  isAvoided?: boolean;
}

const trees = new WeakMap<Glossary, TrieNode>();

export function* glossaryViolations({ prose, glossary }: Passage): Iterable<Hit> {
  if (glossary.length === 0) return;
  const root = trieOf(glossary);
  let end = 0;
  for (const { 0: token, index: at } of prose.matchAll(TOKEN)) {
    const phrase = at >= end && root.next.has(token.toLowerCase()) ? longestAt(prose, at, root) : undefined;
    if (!phrase) continue;
    end = phrase.end;
    const { term, isAvoided } = phrase;
    const found = prose.slice(at, end).replace(/\s+/g, ' ');
    // A sentence that has both the avoided word and the term is explaining the term, so it is no finding.
    const around = `${prose
      .slice(Math.max(0, at - NEARBY), at)
      .split(/[.!?]\s/)
      .at(-1)} ${prose.slice(end, end + NEARBY).split(/[.!?]\s/)[0]}`;
    if (isAvoided ? around.toLowerCase().includes(term.toLowerCase()) : !isMiscased(found, term)) continue;
    yield {
      rule: 'glossary',
      dimension: 'vocabulary',
      severity: isAvoided ? 'medium' : 'low',
      confidence: isAvoided ? 0.9 : 0.75,
      at,
      subject: found,
      description: `"${excerpt(found)}" departs from the team's glossary.`,
      suggestion: `Write "${excerpt(term)}".`,
    };
  }
}

/** Only for a term such as PagerDuty: "REST" and "Ledger" are also plain words. */
function isMiscased(found: string, term: string): boolean {
  return /\p{Ll}\p{Lu}|\p{Lu}{2}\p{Ll}{2}/u.test(term) && found !== term && found !== term.toUpperCase();
}

function longestAt(
  prose: string,
  at: number,
  root: TrieNode,
): { term: string; isAvoided?: boolean; end: number } | undefined {
  let longest;
  let branch: TrieNode | undefined = root;
  for (const { key, end } of keysOf(prose.slice(at, at + 300))) {
    branch = branch.next.get(key);
    if (!branch) break;
    if (branch.term !== undefined) longest = { term: branch.term, isAvoided: branch.isAvoided, end: at + end };
  }
  return longest;
}

/** A key keeps the space before its token, since "e-mail" is not "e - mail". */
function* keysOf(text: string): Iterable<{ key: string; end: number }> {
  let [end, count] = [0, 0];
  for (const { 0: token, index } of text.matchAll(TOKEN)) {
    if (++count > MAX_TOKENS) return;
    const key = (index > end ? ' ' : '') + token.toLowerCase();
    end = index + token.length;
    yield { key, end };
  }
}

function trieOf(glossary: Glossary): TrieNode {
  const known = trees.get(glossary);
  if (known) return known;
  const root: TrieNode = { next: new Map() };
  const add = (phrase: string, term: string, isAvoided: boolean): void => {
    let branch = root;
    for (const { key, end } of keysOf(phrase)) {
      if (!branch.next.has(key)) branch.next.set(key, { next: new Map() });
      branch = branch.next.get(key)!;
      if (end === phrase.length) Object.assign(branch, { term, isAvoided });
    }
  };
  for (const { term, avoid = [] } of glossary) for (const phrase of avoid) add(phrase, term, true);
  // Last, so that a term is never reported as another's variant.
  for (const { term } of glossary) add(term, term, false);
  trees.set(glossary, root);
  return root;
}
