import { useMemo } from 'preact/hooks';
import { useLocation } from 'wouter-preact';
import { useSearch } from 'wouter-preact/use-browser-location';
import { withQuery } from '../paths.js';

type Values = Record<string, string | undefined>;

export interface ViewParameters {
  values: Values;
  /** This view's address with some parameters changed. The cursor goes, unless it is among them. */
  pathWith(changes: Values): string;
  /** Goes there without a new entry in the history, as while typing. */
  replace(changes: Values): void;
}

/** The query of the page's address, which holds all that a view needs to be shown again. */
export function useParameters(): ViewParameters {
  const [path, navigate] = useLocation();
  // The router's own `useSearch` unescapes once more, which spoils a value with a percent sign.
  const search = useSearch();
  const values = useMemo(() => Object.fromEntries(new URLSearchParams(search)), [search]);
  const pathWith = (changes: Values): string => withQuery(path, { ...values, cursor: undefined, ...changes });
  return { values, pathWith, replace: (changes) => navigate(pathWith(changes), { replace: true }) };
}
