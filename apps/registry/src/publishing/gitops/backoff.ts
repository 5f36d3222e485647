const FIRST_MS = 200;
const LONGEST_MS = 30_000;

/** Doubles with each failure. It is spread at random, so that replicas and namespaces do not return all at once. */
export function backoffMs(failures: number): number {
  return Math.min(LONGEST_MS, FIRST_MS * 2 ** failures) * (0.5 + Math.random() / 2);
}
