import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useParameters } from '../data/use-parameters.js';
import { Badge } from '../ui/badges.js';
import { Facts } from '../ui/facts.js';
import { FilterBox } from '../ui/filter-box.js';
import { Empty, Notice } from '../ui/states.js';
import { counted } from '../ui/words.js';
import { type Change, groupChanges, hasValues, placeOf, remarkOf } from './changes.js';
import { ValueDiff } from './value-diff.js';

const CHANGES_AT_ONCE = 50;
/** With fewer changes than this, no filter is shown. */
const WORTH_FILTERING = 10;
const VERBS = { added: '+ Added', removed: '− Removed', changed: '~ Changed' };

/** A diff as a page's content. Its filters are in the address. */
export function FilteredChanges({ changes }: { changes: Change[] }): VNode {
  const { values, replace } = useParameters();
  const { q = '', only } = values;
  if (changes.length === 0) {
    return <Empty title="No differences">The content is the same, except perhaps for its order.</Empty>;
  }
  const wanted = q.trim().toLowerCase();
  const shown = changes.filter(
    ({ breaking, summary }) => (breaking || !only) && summary.toLowerCase().includes(wanted),
  );
  return (
    <div class="stack">
      <div class="row spread">
        <ChangeCount changes={changes} />
        {(changes.length >= WORTH_FILTERING || q || only) && (
          <div class="row">
            <FilterBox name="q" label="Filter the changes" />
            <label class="tick">
              <input
                type="checkbox"
                checked={Boolean(only)}
                onChange={() => replace({ only: only ? undefined : 'breaking' })}
              />
              Breaking only
            </label>
          </div>
        )}
      </div>
      {shown.length < changes.length && (
        <Notice>The filters hide {counted(changes.length - shown.length, 'change')}.</Notice>
      )}
      {shown.length > 0 ? (
        <ChangeList key={`${only} ${q}`} changes={shown} />
      ) : (
        <Empty title="No change matches">Clear the filters to see them all.</Empty>
      )}
    </div>
  );
}

export function ChangeCount({ changes }: { changes: Change[] }): VNode {
  const breaking = changes.filter((change) => change.breaking).length;
  return (
    <p class="row">
      <strong>{counted(changes.length, 'change')}</strong>{' '}
      {breaking > 0 ? <Badge tone="bad">{breaking.toLocaleString('en')} breaking</Badge> : <Badge>none breaking</Badge>}
    </p>
  );
}

export function ChangeList({ changes }: { changes: Change[] }): VNode {
  const [limit, setLimit] = useState(CHANGES_AT_ONCE);
  return (
    <>
      <ul class="list changes" aria-label="Changes">
        {groupChanges(changes, limit).map(([entry, own]) => (
          <li key={entry}>
            <h3>{entry === 'domain' ? 'The team' : <code>{entry}</code>}</h3>
            <div class="stack">
              {own.map((change, at) => (
                <ChangeRow key={at} change={change} />
              ))}
            </div>
          </li>
        ))}
      </ul>
      {changes.length > limit && (
        <p class="row">
          <button type="button" class="button" onClick={() => setLimit(limit * 2)}>
            Show more
          </button>
          <span class="muted">
            {limit.toLocaleString('en')} of {counted(changes.length, 'change')} are shown.
          </span>
        </p>
      )}
    </>
  );
}

/** What a new entry declares. Its tools and schemas can be long, so they are shown line by line. */
function Declaration({ fields }: { fields: object }): VNode {
  const shown = Object.entries(fields).map(([name, value]: [string, unknown]) => {
    const isPlain = [value].flat().every((item) => typeof item !== 'object');
    return [
      name.replaceAll('_', ' '),
      isPlain ? [value].flat().join(', ') : <ValueDiff before={undefined} after={value} />,
    ];
  });
  return <Facts of={Object.fromEntries(shown)} />;
}

function ChangeRow({ change }: { change: Change }): VNode {
  const { type, field, breaking, before, after } = change;
  const { part } = placeOf(change);
  const remark = remarkOf(change);
  const isNewEntry = type === 'added' && !field && typeof after === 'object' && after !== null;
  return (
    <div class="change">
      <p class="row">
        <span class={`verb ${type}`}>{VERBS[type]}</span> {part && <code>{part}</code>}{' '}
        {field && <span>{field.replaceAll('_', ' ')}</span>} {remark && <span class="muted">{remark}</span>}{' '}
        {breaking && <Badge tone="bad">Breaking</Badge>}
      </p>
      {hasValues(change) && (isNewEntry ? <Declaration fields={after} /> : <ValueDiff before={before} after={after} />)}
    </div>
  );
}
