/** Insertions, deletions, substitutions and swaps of neighbours. Anything above `most` is given as `most + 1`. */
export function editDistance(one: string, other: string, most: number): number {
  if (Math.abs(one.length - other.length) > most) return most + 1;
  let same = 0;
  while (same < one.length && one[same] === other[same]) same++;
  const [a, b] = [one.slice(same), other.slice(same)];
  if (a === '' || b === '') return a.length + b.length;
  if (most === 0) return 1;

  const after = (fromA: number, fromB: number): number => 1 + editDistance(a.slice(fromA), b.slice(fromB), most - 1);
  const swapped = a[0] === b[1] && a[1] === b[0] ? after(2, 2) : Infinity;
  return Math.min(after(1, 1), after(1, 0), after(0, 1), swapped);
}

/** One bit for each letter. An edit adds at most one and takes at most one, which rules out most words cheaply. */
export function lettersOf(word: string): number {
  let letters = 0;
  for (let at = 0; at < word.length; at++) letters |= 1 << word.charCodeAt(at);
  return letters;
}

export function mayBeWithin(one: number, other: number, edits: number): boolean {
  let [added, taken] = [one & ~other, other & ~one];
  for (let edit = 0; edit < edits; edit++) {
    added &= added - 1;
    taken &= taken - 1;
  }
  return (added | taken) === 0;
}
