import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { ChangeEvent, Finding, FindingType, Overview } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { capabilityPath, teamPath } from '../paths.js';
import { Badge, LiveBadge } from '../ui/badges.js';
import { PageHeading } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { counted, kindName } from '../ui/words.js';

const PAGE_SIZE = 50;
const DRIFT_SHOWN = 3;
const MEANINGS: Record<FindingType, string> = {
  down: 'The last probes got no answer',
  blocked: 'The registry may not dial it',
  drifting: 'It differs from what was declared',
  deprecated: 'Its team means to remove it',
};
const TYPES = Object.keys(MEANINGS) as FindingType[];

const live = ({ type }: ChangeEvent): boolean => /^(?:domain|server|entry|peer)\./.test(type);

export function OverviewPage(): VNode {
  const { values } = useParameters();
  const query = { type: TYPES.find((type) => type === values.type), cursor: values.cursor, limit: PAGE_SIZE };
  const load = useLoad((client) => client.overview.get(query), [query], { live, keepsLast: true });
  return (
    <>
      <PageHeading title="Overview" aside={<LiveBadge />}>
        <p role="status">{load.value ? summaryOf(load.value) : 'What is down, drifting or deprecated.'}</p>
      </PageHeading>
      <Loaded load={load}>
        {(overview) => (
          <div class="stack" aria-busy={load.isPending}>
            <Totals totals={overview.totals} chosen={query.type} />
            <Findings overview={overview} type={query.type} />
            <Pager next={overview.next_cursor} />
          </div>
        )}
      </Loaded>
    </>
  );
}

function summaryOf({ domains, servers }: Overview): string {
  const all = Object.values(servers).reduce((sum, count) => sum + count);
  const unknown = servers.unknown > 0 ? `, and ${servers.unknown.toLocaleString('en')} not probed` : '';
  return `${servers.up.toLocaleString('en')} of ${counted(all, 'server')} up${unknown}, across ${counted(domains, 'team')}.`;
}

/** The count of each type of finding. A click filters by it, and a second click clears the filter. */
function Totals({ totals, chosen }: { totals: Overview['totals']; chosen?: FindingType }): VNode {
  const { pathWith } = useParameters();
  return (
    <nav class="totals" aria-label="Findings by type">
      {TYPES.map((type) => (
        <Link
          key={type}
          class={`card total ${totals[type] > 0 ? toneOf(type) : ''}`}
          href={pathWith({ type: type === chosen ? undefined : type })}
          aria-current={type === chosen ? 'true' : undefined}
        >
          <span>
            <strong>{totals[type].toLocaleString('en')}</strong> {type}
          </span>
          <span class="muted small">{MEANINGS[type]}</span>
        </Link>
      ))}
    </nav>
  );
}

function Findings({ overview, type }: { overview: Overview; type?: FindingType }): VNode {
  const { domains, totals, findings } = overview;
  if (domains === 0) {
    return (
      <Empty title="There is nothing to watch yet">
        <Link href="/">Publish a team</Link>, or sign in to see those that are not public.
      </Empty>
    );
  }
  // The list can shrink under an open page.
  if (findings.length === 0 && (type ? [type] : TYPES).some((each) => totals[each] > 0)) {
    return <Empty title="The list now ends before this page">Go back to the first page.</Empty>;
  }
  if (findings.length === 0) {
    return (
      <Empty title={type ? `Nothing is ${type}` : 'Nothing needs attention'}>
        Leave this page open, and it will show a change as it happens.
      </Empty>
    );
  }
  return (
    <Table
      label="Findings"
      rows={findings}
      keyOf={(finding) => `${finding.type} ${finding.id}`}
      columns={{
        State: (finding) => <Badge tone={toneOf(finding.type)}>{finding.type}</Badge>,
        What: ({ id, kind, server, name }) => (
          <>
            <Link href={capabilityPath(id)}>{server ? `${server} / ${name}` : name}</Link>{' '}
            <span class="muted small">{kindName(kind)}</span>
          </>
        ),
        Team: ({ org_id }) => <Link href={teamPath(org_id)}>{org_id}</Link>,
        Details: (finding) => <Details finding={finding} />,
      }}
    />
  );
}

function Details({ finding: { status_reason, status_since, drift, deprecated } }: { finding: Finding }): VNode {
  if (deprecated) {
    const { reason, replacement, date } = deprecated;
    return <>{[reason, replacement && `Use ${replacement}.`, date && `Date: ${date}.`].filter(Boolean).join(' ')}</>;
  }
  if (drift) {
    return (
      <>
        {drift.slice(0, DRIFT_SHOWN).map(({ tool, summary }, at) => (
          <p key={at}>
            {tool && <code>{tool}: </code>}
            {summary}
          </p>
        ))}
        {drift.length > DRIFT_SHOWN && <p class="muted">and {drift.length - DRIFT_SHOWN} more</p>}
      </>
    );
  }
  return (
    <>
      {status_reason?.replaceAll('_', ' ')} <span class="muted">{status_since && <Time at={status_since} />}</span>
    </>
  );
}

function toneOf(type: FindingType): 'bad' | 'warn' {
  return type === 'down' ? 'bad' : 'warn';
}
