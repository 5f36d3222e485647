/** What the browser would not store. It lasts until the page is left. */
const unstored = new Map<string, unknown>();

/** A JSON value in `sessionStorage`, which no other tab shares and which ends with this one. */
export class TabValue<T> {
  constructor(private readonly key: string) {}

  read(): T | undefined {
    if (unstored.has(this.key)) return unstored.get(this.key) as T;
    try {
      return (JSON.parse(sessionStorage.getItem(this.key) ?? 'null') as T | null) ?? undefined;
    } catch {
      return undefined;
    }
  }

  /** Returns whether the value will outlive this page. */
  write(value: T): boolean {
    this.forget();
    try {
      sessionStorage.setItem(this.key, JSON.stringify(value));
      return true;
    } catch {
      unstored.set(this.key, value);
      return false;
    }
  }

  forget(): void {
    unstored.delete(this.key);
    try {
      sessionStorage.removeItem(this.key);
    } catch {
      // A browser that forbids storage holds nothing.
    }
  }
}
