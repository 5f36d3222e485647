import type { VNode } from 'preact';
import { useTypedParameter } from '../data/use-typed-parameter.js';

interface FilterBoxProps {
  /** The parameter of the page's address that holds the text. */
  name: string;
  label: string;
  placeholder?: string;
  class?: string;
}

export function FilterBox({ name, label, placeholder = label, class: style }: FilterBoxProps): VNode {
  const { text, type } = useTypedParameter(name);
  return (
    <input
      type="search"
      class={style}
      aria-label={label}
      placeholder={placeholder}
      maxLength={200}
      value={text}
      onInput={(event) => type(event.currentTarget.value)}
    />
  );
}
