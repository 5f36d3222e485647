import type { ComponentChildren, VNode } from 'preact';
import type { DomainSummary } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { FilterBox } from '../ui/filter-box.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';

const PAGE_SIZE = 50;

interface FinderProps {
  columns: Record<string, (domain: DomainSummary) => ComponentChildren>;
  /** What to do if there is no domain at all. */
  whenEmpty: ComponentChildren;
}

/** A page of domains under a filter box. */
export function DomainFinder({ columns, whenEmpty }: FinderProps): VNode {
  const { values } = useParameters();
  const { cursor } = values;
  const q = values.q?.trim() || undefined;
  const load = useLoad((client) => client.domains.list({ q, cursor, limit: PAGE_SIZE }), [q, cursor], {
    live: ({ type }) => type.startsWith('domain.'),
    keepsLast: true,
  });
  return (
    <>
      <FilterBox name="q" class="admin-filter" label="Filter domains" placeholder="Filter by org id or host" />
      <Loaded load={load}>
        {({ domains, next_cursor }) => (
          <div>
            {domains.length > 0 ? (
              <Table label="Domains" rows={domains} keyOf={({ org_id }) => org_id} columns={columns} />
            ) : (
              <Empty title={q ? 'No domain matches' : 'No domains'}>
                {q ? 'Try a shorter part of the org id or host.' : whenEmpty}
              </Empty>
            )}
            <Pager next={next_cursor} />
          </div>
        )}
      </Loaded>
    </>
  );
}
