import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import { useParameters } from '../data/use-parameters.js';

/** Moves the `cursor` of the page's address. One page is shown at a time, so a long list costs no more than a short one. */
export function Pager({ next }: { next: string | undefined }): VNode | null {
  const { values, pathWith } = useParameters();
  if (!values.cursor && !next) return null;
  return (
    <nav class="row pager" aria-label="Pages">
      {values.cursor && (
        <Link class="button" href={pathWith({})}>
          First page
        </Link>
      )}
      {next && (
        <Link class="button" href={pathWith({ cursor: next })}>
          Next page
        </Link>
      )}
    </nav>
  );
}
