import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { Link, useLocation } from 'wouter-preact';
import type { ChangeEvent, SearchResults as Answer } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { searchPath, signInPath } from '../paths.js';
import { useSession } from '../session/session.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { counted } from '../ui/words.js';
import { Filters } from './filters.js';
import { termsOf } from './matches.js';
import { FILTERS, queryOf } from './query.js';
import { resultPath, ResultRow } from './result-row.js';

const PAGE_SIZE = 20;

export function SearchResults({ opensFirst }: { opensFirst: boolean }): VNode {
  const { values } = useParameters();
  const request = { q: queryOf(values), cursor: values.cursor, live: values.live !== undefined };
  // Refreshing a live search would ask the teams' servers again.
  const live = request.live ? undefined : ({ type }: ChangeEvent): boolean => /^(?:domain|server)\./.test(type);
  const load = useLoad(
    (client) => client.capabilities.search({ ...request, limit: PAGE_SIZE, facets: true }),
    [request],
    {
      keepsLast: true,
      live,
    },
  );
  const [, navigate] = useLocation();
  useEffect(() => {
    const first = load.value?.results[0];
    if (opensFirst && first && !load.isPending) navigate(resultPath(first));
  }, [opensFirst, load.isPending]);
  return (
    <section class="stack results" aria-busy={load.isPending}>
      <h2 class="visually-hidden">Results</h2>
      <Filters facets={load.value?.facets} />
      <Loaded load={load}>{(answer) => <Matches answer={answer} />}</Loaded>
    </section>
  );
}

function Matches({ answer }: { answer: Answer }): VNode {
  const { results, total, corrections = {}, sources, next_cursor } = answer;
  const terms = termsOf(useParameters().values.q ?? '', corrections);
  const silent = sources.filter(({ status }) => status !== 'ok');
  const fromServers = results.filter(({ source }) => source === 'live').length;
  return (
    <>
      <div class="row spread small muted">
        <p role="status">
          {counted(total + fromServers, 'match', 'matches')}
          {Object.entries(corrections).map(([typed, taken]) => ` · "${typed}" was read as "${taken}"`)}
        </p>
        <p class="keys" aria-hidden="true">
          <kbd>↑</kbd> <kbd>↓</kbd> to move, <kbd>Enter</kbd> to open
        </p>
      </div>
      {silent.length > 0 && (
        <Notice tone="warn">
          No answer from{' '}
          {silent.map((each) => `${each.org_id}/${each.server} (${each.reason ?? each.status})`).join(', ')}.
        </Notice>
      )}
      {results.length === 0 ? (
        <NoMatches />
      ) : (
        <ol class="list">
          {results.map((result) => (
            <ResultRow key={result.id} result={result} terms={terms} />
          ))}
        </ol>
      )}
      <Pager next={next_cursor} />
    </>
  );
}

function NoMatches(): VNode {
  const { caller } = useSession();
  const { values } = useParameters();
  const isFiltered = FILTERS.some(({ name }) => values[name]);
  return (
    <Empty title="Nothing matches">
      {isFiltered ? <Link href={searchPath(values.q ?? '')}>Clear the filters</Link> : 'Try fewer or other words'}
      {!caller && (
        <>
          , or <Link href={signInPath()}>sign in</Link> to search more than what is public
        </>
      )}
      .
    </Empty>
  );
}
