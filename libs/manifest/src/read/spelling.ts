const LONGEST_KEY = 40;

/** Drops letter case and punctuation, so that `visibleTo` and `visible-to` compare equal. */
export function fold(key: string): string {
  return key
    .slice(0, LONGEST_KEY)
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, '');
}

/** Makes a function that finds which of `keys` was probably meant. Short keys allow one typo, long ones two. */
export function suggester(keys: readonly string[]): (key: string) => string | undefined {
  const candidates = keys.map((key) => ({ key, folded: fold(key) }));
  return (key) => {
    const typed = fold(key);
    return candidates.find(({ folded }) => withinEdits(typed, folded, folded.length < 8 ? 1 : 2))?.key;
  };
}

/** Whether that many insertions, deletions, substitutions or swaps turn one text into the other. */
function withinEdits(a: string, b: string, edits: number): boolean {
  if (a === b) return true;
  if (edits === 0 || Math.abs(a.length - b.length) > edits) return false;
  let same = 0;
  while (a[same] === b[same]) same++;
  const rest = (fromA: number, fromB: number): boolean =>
    withinEdits(a.slice(same + fromA), b.slice(same + fromB), edits - 1);
  return rest(1, 1) || rest(1, 0) || rest(0, 1) || (a[same] === b[same + 1] && a[same + 1] === b[same] && rest(2, 2));
}
