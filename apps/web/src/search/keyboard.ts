import { SEARCH_BOX_ID } from '../shell/use-search-key.js';

/** The arrow keys move the focus between the search box and the results. Escape, or typing on, returns to the box. */
export function moveThroughResults(event: KeyboardEvent): void {
  const box = document.getElementById(SEARCH_BOX_ID)!;
  const stops = [box, ...document.querySelectorAll<HTMLElement>('[data-result]')];
  const at = stops.indexOf(event.target as HTMLElement);
  if (at < 0 || event.isComposing || event.ctrlKey || event.metaKey || event.altKey) return;

  if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
    event.preventDefault();
    stops[at + (event.key === 'ArrowDown' ? 1 : -1)]?.focus();
  } else if (at > 0 && /^(?:[^\s/]|Backspace|Escape)$/u.test(event.key)) {
    if (event.key === 'Escape') event.preventDefault();
    box.focus();
  }
}
