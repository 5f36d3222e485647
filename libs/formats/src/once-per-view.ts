import type { View } from '#manifest';

/** Caches a function's result for each view, so that reading all of a folder stays linear. */
export function oncePerView<T>(compute: (view: View) => T): (view: View) => T {
  const known = new WeakMap<View, T>();
  return (view) => {
    if (!known.has(view)) known.set(view, compute(view));
    return known.get(view)!;
  };
}
