export type PageRequest = { cursor?: string; limit?: number };

/** Yields the items of every page, and fetches a page only when its first item is wanted. */
export async function* walkPages<Page extends { next_cursor?: string }, Item>(
  fetchPage: (request: PageRequest) => Promise<Page>,
  itemsOf: (page: Page) => Item[],
): AsyncGenerator<Item> {
  let cursor: string | undefined;
  do {
    const page = await fetchPage({ cursor, limit: 1000 });
    yield* itemsOf(page);
    cursor = page.next_cursor;
  } while (cursor);
}

/** `Array.fromAsync`, which Node 20 lacks, with a limit. */
export async function collect<Item>(items: AsyncIterable<Item>, limit = Infinity): Promise<Item[]> {
  const collected: Item[] = [];
  if (limit <= 0) return collected;
  for await (const item of items) {
    if (collected.push(item) >= limit) break;
  }
  return collected;
}

/** At most `maxLength` characters from `start` on. It ends with a line where it can, and never inside a character. */
export function pieceOf(text: string, start: number, maxLength: number): { text: string; next_cursor?: string } {
  const most = text.slice(start, start + maxLength);
  if (start + maxLength >= text.length) return { text: most };
  const lineEnd = most.lastIndexOf('\n') + 1;
  const piece = lineEnd > maxLength / 2 ? most.slice(0, lineEnd) : most.replace(/[\uD800-\uDBFF]$/, '');
  return { text: piece, next_cursor: String(start + piece.length) };
}
