import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { ChangeEvent, Counterpart, Requirement } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { foreignId } from '../ids.js';
import { capabilityPath, teamPath } from '../paths.js';
import { Badge, type Tone } from '../ui/badges.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { GraphDrawing } from './graph-drawing.js';
import { edgesToDraw } from './selection.js';

const PAGE_SIZE = 20;
const TONES: Record<Requirement['state'], Tone> = { ok: 'good', deprecated: 'warn', down: 'bad', missing: 'bad' };

const live = ({ type }: ChangeEvent): boolean => /^(?:domain|dependency)\./.test(type);

/** A domain's dependencies and dependents. */
export function TeamDependencies({ orgId }: { orgId: string }): VNode {
  const { cursor } = useParameters().values;
  const load = useLoad(
    ({ dependencies }) =>
      Promise.all([dependencies.list(orgId), dependencies.listDependents(orgId, { cursor, limit: PAGE_SIZE })]),
    [orgId, cursor],
    { live },
  );
  return (
    <Loaded load={load}>
      {([{ dependencies }, { dependents, next_cursor }]) => {
        const edges = [
          ...dependencies.map((other) => ({ from: orgId, to: other.org_id, requirements: other.requirements.length })),
          ...dependents.map((other) => ({ from: other.org_id, to: orgId, requirements: other.requirements.length })),
        ];
        return (
          <div class="stack">
            {edges.length > 0 && <GraphDrawing edges={edgesToDraw(edges, orgId)} focus={orgId} />}
            <Section title="What it needs">
              <Requirements label="What it needs" others={dependencies} />
            </Section>
            <Section title="Who needs it">
              <Requirements label="Who needs it" others={dependents} />
              <Pager next={next_cursor} />
            </Section>
          </div>
        );
      }}
    </Loaded>
  );
}

function Requirements({ label, others }: { label: string; others: Counterpart[] }): VNode {
  const rows = others.flatMap(({ org_id, requirements }) => requirements.map((each) => ({ org_id, ...each })));
  if (rows.length === 0) {
    return (
      <Empty title="No team that you can see">
        An entry names what it needs of another team under <code>requires</code>.
      </Empty>
    );
  }
  return (
    <Table
      label={label}
      rows={rows}
      keyOf={({ org_id, entry, requires }) => `${org_id} ${entry} ${requires}`}
      columns={{
        Team: ({ org_id }) => <Link href={teamPath(org_id)}>{org_id}</Link>,
        Entry: ({ entry }) => <code>{entry}</code>,
        Requires: ({ requires, state }) =>
          state === 'missing' ? (
            <code>{requires}</code>
          ) : (
            <Link href={capabilityPath(foreignId(requires) ?? requires)}>
              <code>{requires}</code>
            </Link>
          ),
        State: ({ state, deprecated }) => (
          <>
            <Badge tone={TONES[state]}>{state === 'missing' ? 'missing or hidden' : state}</Badge>
            {deprecated?.replacement && <span class="muted small"> Use {deprecated.replacement}.</span>}
          </>
        ),
      }}
    />
  );
}
