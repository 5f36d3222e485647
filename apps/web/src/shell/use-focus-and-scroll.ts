import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';

/** How far each view was scrolled when it was last shown. */
const positions = new Map<string, number>();
let isReturning = false;
// Before the router listens, since it draws the view at once.
addEventListener('popstate', () => (isReturning = true));
addEventListener('pushState', () => (isReturning = false));

/** A link does not load a new page, so the focus and the scrolling are ours to set whenever `view` changes. */
export function useFocusAndScroll(view: string, main: RefObject<HTMLElement | null>): void {
  const isFirst = useRef(true);
  useLayoutEffect(() => {
    const left = new AbortController();
    if (!isFirst.current) {
      if (!document.activeElement?.matches('input')) main.current?.focus({ preventScroll: true });
      if (!isReturning) positions.delete(view);
      scrollOnceLoaded(positions.get(view) ?? 0, left.signal);
    }
    isFirst.current = false;
    addEventListener('scroll', () => positions.set(view, scrollY), { signal: left.signal });
    return () => left.abort();
  }, [view]);
}

/** The browser tries only once, while the view is still loading and too short. */
function scrollOnceLoaded(top: number, signal: AbortSignal): void {
  scrollTo(0, top);
  if (top === 0) return;
  const growth = new ResizeObserver(() => {
    scrollTo(0, top);
    if (scrollY >= top - 1) growth.disconnect();
  });
  growth.observe(document.body);
  for (const type of ['wheel', 'pointerdown', 'keydown']) addEventListener(type, () => growth.disconnect(), { signal });
  signal.addEventListener('abort', () => growth.disconnect());
}
