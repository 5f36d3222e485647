import { statSync } from 'node:fs';

/** A value made from files, and made again when one changes. While one is half-written or missing, the last good one stays. */
export function fromFiles<T>(paths: (string | undefined)[], make: () => T): () => T {
  let last: { stamp: string; value: T } | undefined;
  return () => {
    const stamp = paths.map(stampOf).join();
    if (last?.stamp === stamp) return last.value;
    try {
      last = { stamp, value: make() };
    } catch (error) {
      if (!last) throw error;
      last.stamp = stamp;
    }
    return last.value;
  };
}

function stampOf(path: string | undefined): string {
  try {
    const stats = path === undefined ? undefined : statSync(path);
    return `${stats?.ino} ${stats?.size} ${stats?.ctimeMs}`;
  } catch {
    return 'unreadable';
  }
}
