import type { VNode } from 'preact';
import type { SearchResults } from '#client';
import { useParameters } from '../data/use-parameters.js';
import { kindName } from '../ui/words.js';
import { FILTERS } from './query.js';

/** Each filter offers the values that the present matches have. */
export function Filters({ facets = {} }: { facets: SearchResults['facets'] }): VNode {
  const { values, replace } = useParameters();
  return (
    <div class="row filters" role="group" aria-label="Filters">
      {FILTERS.map(({ name, label }) => {
        const chosen = values[name] ?? '';
        // The query syntax cannot spell a quotation mark inside a value.
        const options = (facets[name] ?? []).filter(({ value }) => !value.includes('"'));
        if (!chosen && options.length === 0) return null;
        const isOffered = options.some(({ value }) => value === chosen);
        return (
          <select
            key={name}
            aria-label={label}
            class={chosen ? 'chosen' : undefined}
            value={chosen}
            onChange={(event) => replace({ [name]: event.currentTarget.value })}
          >
            <option value="">Any {label.toLowerCase()}</option>
            {(chosen && !isOffered ? [{ value: chosen, count: 0 }, ...options] : options).map(({ value, count }) => (
              <option key={value} value={value}>
                {name === 'kind' ? kindName(value) : value} ({count.toLocaleString('en')})
              </option>
            ))}
          </select>
        );
      })}
      <label class="row small">
        <input
          type="checkbox"
          checked={values.live !== undefined}
          onChange={(event) => replace({ live: event.currentTarget.checked ? 'true' : undefined })}
        />
        Also ask the teams' servers
      </label>
    </div>
  );
}
