/** When a key signs and is published. States follow from the clock, so a rotation needs no later write. */
export interface Scheduled {
  signsFrom: Date;
  publishedUntil: Date | null;
}

export interface Schedule<Key> {
  /** In the order in which they sign. */
  published: Key[];
  signer?: Key;
  next?: Key;
}

export function scheduleOf<Key extends Scheduled>(keys: readonly Key[], now: Date): Schedule<Key> {
  const published = keys
    .filter(({ publishedUntil }) => publishedUntil === null || publishedUntil > now)
    .toSorted((a, b) => a.signsFrom.getTime() - b.signsFrom.getTime());
  // On a replica whose clock is behind, no key may have begun to sign yet.
  const index = Math.max(
    0,
    published.findLastIndex(({ signsFrom }) => signsFrom <= now),
  );
  return { published, signer: published[index], next: published[index + 1] };
}
