/** Sorts the newest first: 1.10 before 1.9, and 2.0.0 before 2.0.0-rc.1 and v2beta1. */
export function newestFirst(a: string, b: string): number {
  const [left, right] = [partsOf(a), partsOf(b)];
  for (let index = 0; index < Math.max(left.length, right.length); index++) {
    const [x, y] = [left[index], right[index]];
    if (x !== y) return rankOf(y) - rankOf(x) || (x! < y! ? 1 : -1);
  }
  return a < b ? 1 : a > b ? -1 : 0;
}

function partsOf(version: string): (bigint | string)[] {
  const text = version
    .toLowerCase()
    .replace(/^v(?=\d)/, '')
    .replace(/\+.*/, '');
  const [, release = text, prerelease = ''] = /^(\d+\.\d+\.\d+)-(.*)/.exec(text) ?? [];
  const split = (part: string): string[] => part.match(/\d+|[a-z]+/g) ?? [];
  const parts = split(release).map((part) => (/^\d/.test(part) ? BigInt(part) : part));
  // Semantic Versioning ranks a pre-release's numbers below its words, and its end below both.
  return prerelease
    ? [
        ...parts,
        split(prerelease)
          .map((part) => part.replace(/^\d+/, (n) => n.padStart(20, '0')))
          .join(' '),
      ]
    : parts;
}

/** A word marks a version as coming before the one that ends there, and a number as coming after. */
function rankOf(part: bigint | string | undefined): number {
  return part === undefined ? 1 : typeof part === 'string' ? 0 : 2;
}
