import type { VNode } from 'preact';
import { useParameters } from '../data/use-parameters.js';
import { FILTERS, queryOf } from '../search/query.js';
import { SearchBox } from '../search/search-box.js';
import { SearchResults } from '../search/search-results.js';
import { moveThroughResults } from '../search/keyboard.js';
import { useTitle } from '../ui/page.js';
import { TeamList } from './team-list.js';

/** The teams, until something is typed or filtered. */
export function HomePage(): VNode {
  const { values } = useParameters();
  const isSearching = queryOf(values) !== '';
  useTitle(
    isSearching ? `Search: ${values.q ?? FILTERS.flatMap(({ name }) => values[name] ?? []).join(', ')}` : 'Teams',
  );
  return (
    <div onKeyDown={moveThroughResults}>
      <div class="hero">
        <h1>What does your agent need?</h1>
        <p class="muted">
          Every team's tools, skills, docs and APIs: where they are, whether they are up, and how to connect.
        </p>
        <SearchBox />
      </div>
      {isSearching ? <SearchResults /> : <TeamList />}
    </div>
  );
}
