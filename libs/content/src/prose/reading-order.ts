export interface PagePosition {
  path: string;
  /** Its rank among the pages of its folder. On an index page, it ranks the folder itself. */
  position?: number;
}

const INDEX = /(?:^|\/)(?:_?index|readme)\.[a-z]+$/i;

type Key = (string | number)[];

export function isIndex(path: string): boolean {
  return INDEX.test(path);
}

/** Folder by folder: the index, then what has a position, then the rest by name. */
export function inReadingOrder<T extends PagePosition>(pages: T[]): T[] {
  const folders = new Map<string, number>();
  for (const { path, position } of pages) {
    if (isIndex(path) && position !== undefined) folders.set(path.replace(INDEX, ''), position);
  }
  const keyOf = ({ path, position }: PagePosition): Key =>
    path.split('/').flatMap((name, depth, names) => {
      const own = isIndex(path) ? -Infinity : position;
      const rank = depth === names.length - 1 ? own : folders.get(names.slice(0, depth + 1).join('/'));
      // Not a collator, whose order depends on the machine.
      return [rank ?? Infinity, name.toLowerCase().replaceAll(/\d+/g, (digits) => digits.padStart(12, '0')), name];
    });
  return pages
    .map((page) => ({ page, key: keyOf(page) }))
    .toSorted((a, b) => compare(a.key, b.key))
    .map(({ page }) => page);
}

function compare(a: Key, b: Key): number {
  const index = a.findIndex((part, at) => part !== b[at]);
  if (index === -1) return 0;
  return a[index]! < b[index]! ? -1 : 1;
}
