import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useParameters } from '../data/use-parameters.js';
import { moveThroughResults } from '../search/keyboard.js';
import { FILTERS, queryOf } from '../search/query.js';
import { SearchBox } from '../search/search-box.js';
import { SearchResults } from '../search/search-results.js';
import { useTitle } from '../ui/page.js';
import { TeamList } from './team-list.js';

/** The list of domains, or search results once something is typed or filtered. */
export function HomePage(): VNode {
  const { values } = useParameters();
  const query = queryOf(values);
  const isSearching = query !== '';
  // The query for which Enter was pressed. Its first result opens when the answer comes, unless the query has changed.
  const [entered, setEntered] = useState<string>();
  useTitle(
    isSearching ? `Search: ${values.q ?? FILTERS.flatMap(({ name }) => values[name] ?? []).join(', ')}` : 'Teams',
  );
  return (
    <div onKeyDown={moveThroughResults} onInput={() => setEntered(undefined)}>
      <div class="hero">
        <h1>What does your agent need?</h1>
        <p class="muted">
          Every team's tools, skills, docs and APIs: where they are, whether they are up, and how to connect.
        </p>
        <SearchBox onEnter={(q) => setEntered(queryOf({ ...values, q }))} />
      </div>
      {isSearching ? <SearchResults opensFirst={entered === query} /> : <TeamList />}
    </div>
  );
}
