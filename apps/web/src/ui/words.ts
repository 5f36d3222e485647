/** "1 team", "10,000 teams". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString('en')} ${count === 1 ? one : many}`;
}

/** A kind, as in a search result, in the words that the catalog uses. */
export function kindName(kind: string): string {
  if (kind === 'domain') return 'team';
  return kind === 'api' ? 'API' : kind;
}

export function kindPlural(kind: string): string {
  return `${kindName(kind).replace(/(?<![aeiou])y$/, 'ie')}s`;
}

/** An API token's name, if the caller's id is a token's. */
export function tokenNameIn(callerId: string): string | undefined {
  return /^token:(.+)#[^#]+$/s.exec(callerId)?.[1];
}
