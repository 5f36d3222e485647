import type { VNode } from 'preact';
import { useTypedParameter } from '../data/use-typed-parameter.js';
import { SEARCH_BOX_ID } from '../shell/use-search-key.js';
import { Icon } from '../ui/icon.js';

const MAX_LENGTH = 1000;

export function SearchBox({ onEnter }: { onEnter(text: string): void }): VNode {
  const { text, type, commit } = useTypedParameter('q');
  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    commit();
    onEnter(text);
  }
  return (
    <form class="search-box" role="search" onSubmit={onSubmit}>
      <Icon name="search" />
      <input
        id={SEARCH_BOX_ID}
        type="search"
        aria-label="Search the catalog"
        placeholder="A task, a tool or a team"
        autocomplete="off"
        spellcheck={false}
        maxLength={MAX_LENGTH}
        value={text}
        onInput={(event) => type(event.currentTarget.value)}
      />
      {text === '' && <kbd aria-hidden="true">/</kbd>}
    </form>
  );
}
