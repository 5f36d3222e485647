import type { VNode } from 'preact';
import { Link, useLocation } from 'wouter-preact';
import type { AuditEvent } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { Badge, type Tone } from '../ui/badges.js';
import { Field, submitted, textIn } from '../ui/field.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { FactRow } from './fact-row.js';

type Outcome = AuditEvent['outcome'];

const TONES: Record<Outcome, Tone | undefined> = { done: 'good', unchanged: undefined, refused: 'bad' };
const OUTCOMES = Object.keys(TONES) as Outcome[];
const PAGE_SIZE = 50;

export function AuditTab(): VNode {
  const { values, pathWith } = useParameters();
  const [, navigate] = useLocation();
  const outcome = OUTCOMES.find((each) => each === values.outcome);
  const query = { orgId: values.domain || undefined, outcome, cursor: values.cursor, limit: PAGE_SIZE };
  const load = useLoad((client) => client.audit.list(query), [query]);

  function onSubmit(event: SubmitEvent): void {
    const form = submitted(event);
    const filter = { domain: textIn(form, 'domain'), outcome: textIn(form, 'outcome') };
    if (filter.domain === query.orgId && filter.outcome === outcome && !query.cursor) load.reload();
    else navigate(pathWith(filter));
  }
  return (
    <Section title="Audit log">
      <form class="row audit-filters" onSubmit={onSubmit}>
        <Field label="Domain">
          <input key={query.orgId} name="domain" defaultValue={query.orgId} placeholder="Any org id" />
        </Field>
        <Field label="Outcome">
          <select name="outcome" value={outcome ?? ''} onChange={(event) => event.currentTarget.form?.requestSubmit()}>
            <option value="">any</option>
            {OUTCOMES.map((each) => (
              <option key={each}>{each}</option>
            ))}
          </select>
        </Field>
        <button class="button">Show</button>
      </form>
      <Loaded load={load}>
        {({ events, next_cursor }) => (
          <div>
            {events.length > 0 ? (
              <EventTable events={events} pathOf={(domain) => pathWith({ domain })} />
            ) : (
              <Empty title="No events">
                {query.orgId || outcome
                  ? 'Check the org id, or widen the filters.'
                  : 'Every write will be listed here.'}
              </Empty>
            )}
            <Pager next={next_cursor} />
          </div>
        )}
      </Loaded>
    </Section>
  );
}

function EventTable({ events, pathOf }: { events: AuditEvent[]; pathOf: (orgId: string) => string }): VNode {
  return (
    <div class="audit-events">
      <Table
        label="Events"
        rows={events}
        keyOf={(event) => `${event.request_id} ${events.indexOf(event)}`}
        columns={{
          When: ({ at }) => <Time at={at} />,
          Action: (event) => (
            <details>
              <summary>{event.action}</summary>
              <EventFacts event={event} />
            </details>
          ),
          Domain: ({ org_id }) => org_id && <Link href={pathOf(org_id)}>{org_id}</Link>,
          Caller: ({ caller }) => caller,
          Outcome: ({ outcome, code }) => (
            <>
              <Badge tone={TONES[outcome]}>{outcome}</Badge> {code && <p class="muted small">{code}</p>}
            </>
          ),
        }}
      />
    </div>
  );
}

function EventFacts({ event: { at, address, request_id, detail } }: { event: AuditEvent }): VNode {
  const details = Object.entries(detail).map(([name, value]) => [
    name,
    typeof value === 'string' ? value : JSON.stringify(value),
  ]);
  return <FactRow facts={{ ...Object.fromEntries(details), Time: at, From: address, Request: request_id }} />;
}
