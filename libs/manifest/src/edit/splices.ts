/** Replaces a range of a text. Of two insertions at one place, the deeper one comes first. */
export interface Splice {
  start: number;
  end: number;
  text: string;
  depth?: number;
}

/** Whole lines: `removed` start at the index `at`. */
interface Region {
  at: number;
  removed: string[];
  added: string[];
}

const CONTEXT_LINES = 3;

/** Applies splices whose offsets count in the compiler's text, which has no byte-order mark and only "\n". */
export function applySplices(raw: string, splices: Splice[], path: string): { text: string; patch: string } {
  const lines = linesOf(raw);
  const regions = regionsOf(lines, splices);
  const parts: string[] = [];
  let next = 0;
  for (const { at, removed, added } of regions) {
    parts.push(lines.slice(next, at).join(''), added.join(''));
    next = at + removed.length;
  }
  return { text: parts.join('') + lines.slice(next).join(''), patch: unifiedDiff(lines, regions, path) };
}

function linesOf(text: string): string[] {
  return text.match(/[^\n]*\n|[^\n]+/g) ?? [];
}

function regionsOf(lines: string[], splices: Splice[]): Region[] {
  const ending = lines.filter((line) => line.endsWith('\r\n')).length * 2 >= lines.length ? '\r\n' : '\n';
  let line = 0;
  let lineStart = -/^\uFEFF*/.exec(lines[0] ?? '')![0].length;
  const locate = (offset: number): { line: number; column: number } => {
    for (; line < lines.length - 1; line++) {
      const length = lines[line]!.length - Number(lines[line]!.endsWith('\r\n'));
      if (offset < lineStart + length) break;
      lineStart += length;
    }
    return { line, column: offset - lineStart };
  };

  const groups: { first: number; last: number; column: number; text: string }[] = [];
  for (const splice of splices.toSorted((a, b) => a.start - b.start || a.end - b.end || depthOf(b) - depthOf(a))) {
    const [from, to] = [locate(splice.start), locate(splice.end)];
    if (groups.at(-1)?.last !== from.line) groups.push({ first: from.line, last: from.line, column: 0, text: '' });
    const group = groups.at(-1)!;
    group.text += lines[from.line]!.slice(group.column, from.column) + splice.text.replaceAll('\n', ending);
    [group.last, group.column] = [to.line, to.column];
  }
  return groups
    .map(({ first, last, column, text }) =>
      trimmed(first, lines.slice(first, last + 1), linesOf(text + lines[last]!.slice(column))),
    )
    .filter(({ removed, added }) => removed.length + added.length > 0);
}

function depthOf({ depth = Number.MAX_SAFE_INTEGER }: Splice): number {
  return depth;
}

function trimmed(at: number, removed: string[], added: string[]): Region {
  const shorter = Math.min(removed.length, added.length);
  let [head, tail] = [0, 0];
  while (head < shorter && removed[head] === added[head]) head++;
  while (head + tail < shorter && removed.at(-1 - tail) === added.at(-1 - tail)) tail++;
  const middle = (all: string[]): string[] => all.slice(head, all.length - tail);
  return { at: at + head, removed: middle(removed), added: middle(added) };
}

function unifiedDiff(lines: string[], regions: Region[], path: string): string {
  const hunks: Region[][] = [];
  for (const [index, region] of regions.entries()) {
    if (index === 0 || region.at - endOf(regions[index - 1]!) > 2 * CONTEXT_LINES) hunks.push([]);
    hunks.at(-1)!.push(region);
  }
  let shift = 0;
  const texts = hunks.map((hunk) => {
    const first = Math.max(hunk[0]!.at - CONTEXT_LINES, 0);
    const end = Math.min(endOf(hunk.at(-1)!) + CONTEXT_LINES, lines.length);
    let [body, next, growth] = ['', first, 0];
    for (const region of hunk) {
      body += marked(' ', lines.slice(next, region.at)) + marked('-', region.removed) + marked('+', region.added);
      next = endOf(region);
      growth += region.added.length - region.removed.length;
    }
    const header = `@@ -${first + 1},${end - first} +${first + 1 + shift},${end - first + growth} @@\n`;
    shift += growth;
    return header + body + marked(' ', lines.slice(next, end));
  });
  return texts.length > 0 ? `--- a/${path}\n+++ b/${path}\n${texts.join('')}` : '';
}

function endOf({ at, removed }: Region): number {
  return at + removed.length;
}

function marked(mark: string, lines: string[]): string {
  return lines.map((line) => mark + (line.endsWith('\n') ? line : `${line}\n\\ No newline at end of file\n`)).join('');
}
