export interface Line {
  /** A gap stands for a run of lines that are the same. */
  type: 'same' | 'removed' | 'added' | 'gap';
  text: string;
}

const CONTEXT_LINES = 3;
/** Past this many pairs of lines, the differing middle is shown as replaced whole. */
const MAX_PAIRS = 1_000_000;

/** Two JSON values as a unified diff, ignoring the order of keys. */
export function compareValues(before: unknown, after: unknown): Line[] {
  const { start, old, now, end } = splitCommon(linesOf(before), linesOf(after));
  return withGaps([...marked('same', start), ...align(old, now), ...marked('same', end)]);
}

/** Two texts as the words that they begin and end with, and what differs between. */
export function compareTexts(before: string, after: string): Record<'start' | 'old' | 'now' | 'end', string> {
  const { start, old, now, end } = splitCommon(before.split(/([\s/]+)/), after.split(/([\s/]+)/));
  return { start: start.join(''), old: old.join(''), now: now.join(''), end: end.join('') };
}

function linesOf(value: unknown): string[] {
  if (value === undefined) return [];
  // Without commas, or a new last item would also change the line before it.
  return JSON.stringify(value, withSortedKeys, 2).replace(/,\n/g, '\n').split('\n');
}

function withSortedKeys(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).toSorted(([a], [b]) => (a < b ? -1 : 1)));
}

function splitCommon(a: string[], b: string[]): Record<'start' | 'old' | 'now' | 'end', string[]> {
  const shortest = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shortest && a[head] === b[head]) head++;
  while (head + tail < shortest && a.at(-1 - tail) === b.at(-1 - tail)) tail++;
  const middleOf = (items: string[]): string[] => items.slice(head, items.length - tail);
  return { start: a.slice(0, head), old: middleOf(a), now: middleOf(b), end: a.slice(a.length - tail) };
}

/** Keeps the longest common subsequence. */
function align(old: string[], now: string[]): Line[] {
  if (old.length * now.length > MAX_PAIRS) return [...marked('removed', old), ...marked('added', now)];
  const width = now.length + 1;
  const lengths = new Uint16Array((old.length + 1) * width);
  const common = (i: number, j: number): number => lengths[i * width + j]!;
  for (let i = old.length - 1; i >= 0; i--) {
    for (let j = now.length - 1; j >= 0; j--) {
      lengths[i * width + j] =
        old[i] === now[j] ? common(i + 1, j + 1) + 1 : Math.max(common(i + 1, j), common(i, j + 1));
    }
  }
  const lines: Line[] = [];
  let [i, j] = [0, 0];
  while (i < old.length && j < now.length) {
    if (old[i] === now[j]) {
      lines.push({ type: 'same', text: old[i++]! });
      j++;
    } else if (common(i + 1, j) >= common(i, j + 1)) lines.push({ type: 'removed', text: old[i++]! });
    else lines.push({ type: 'added', text: now[j++]! });
  }
  return [...lines, ...marked('removed', old.slice(i)), ...marked('added', now.slice(j))];
}

function withGaps(lines: Line[]): Line[] {
  const kept: Line[] = [];
  for (const [at, line] of lines.entries()) {
    const around = lines.slice(Math.max(0, at - CONTEXT_LINES), at + CONTEXT_LINES + 1);
    if (around.some(({ type }) => type !== 'same')) kept.push(line);
    else if (kept.at(-1)?.type !== 'gap') kept.push({ type: 'gap', text: '…' });
  }
  return kept;
}

function marked(type: Line['type'], texts: string[]): Line[] {
  return texts.map((text) => ({ type, text }));
}
