import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useParameters } from '../data/use-parameters.js';
import { useSettled } from '../data/use-settled.js';
import { SEARCH_BOX_ID } from '../shell/use-search-key.js';
import { Icon } from '../ui/icon.js';

const MAX_LENGTH = 1000;

/** Writes what is typed to the page's address, at each pause. Safari refuses a change for every key. */
export function SearchBox(): VNode {
  const { values, replace } = useParameters();
  const asked = values.q ?? '';
  const [typed, setTyped] = useState(asked);
  const settled = useSettled(typed);
  useEffect(() => (settled === asked ? undefined : replace({ q: settled })), [settled]);
  // The address can also change by a link or the back button.
  useEffect(() => (asked === settled ? undefined : setTyped(asked)), [asked]);

  function openFirst(event: SubmitEvent): void {
    event.preventDefault();
    if (typed === asked) document.querySelector<HTMLElement>('.results[aria-busy=false] [data-result]')?.click();
  }
  return (
    <form class="search-box" role="search" onSubmit={openFirst}>
      <Icon name="search" />
      <input
        id={SEARCH_BOX_ID}
        type="search"
        aria-label="Search the catalog"
        placeholder="A task, a tool or a team"
        autocomplete="off"
        spellcheck={false}
        maxLength={MAX_LENGTH}
        value={typed}
        onInput={(event) => setTyped(event.currentTarget.value)}
      />
      {typed === '' && <kbd aria-hidden="true">/</kbd>}
    </form>
  );
}
