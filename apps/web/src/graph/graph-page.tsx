import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Link } from 'wouter-preact';
import type { ChangeEvent, DependencyGraph } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { teamPath } from '../paths.js';
import { submitted, textIn } from '../ui/field.js';
import { PageHeading, Section } from '../ui/page.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { counted } from '../ui/words.js';
import { GraphDrawing } from './graph-drawing.js';
import { edgesToDraw } from './selection.js';

const CYCLES_SHOWN = 5;
const SUGGESTIONS = 500;

const live = ({ type }: ChangeEvent): boolean => /^(?:domain|peer)\./.test(type);

export function GraphPage(): VNode {
  const load = useLoad((client) => client.dependencies.getGraph(), [], { live });
  return (
    <>
      <PageHeading title="Dependencies">An arrow leads from a team to one that it needs.</PageHeading>
      <Loaded load={load}>{(graph) => (graph.edges.length > 0 ? <Graph graph={graph} /> : <NoEdges />)}</Loaded>
    </>
  );
}

function NoEdges(): VNode {
  return (
    <Empty title="No team that you can see depends on another">
      To say that one does, give an entry of its <code>library.yaml</code> a line such as{' '}
      <code>requires: [mcp:payments/ledger]</code>.
    </Empty>
  );
}

function Graph({ graph }: { graph: DependencyGraph }): VNode {
  const { team: focus } = useParameters().values;
  const edges = useMemo(() => edgesToDraw(graph.edges, focus), [graph, focus]);
  const domainLink = (orgId: string): VNode => <Link href={teamPath(orgId, 'dependencies')}>{orgId}</Link>;
  return (
    <div class="stack">
      <FocusForm domains={graph.domains} />
      {graph.cycles.slice(0, CYCLES_SHOWN).map(({ path }) => (
        <Notice key={path[0]} tone="warn">
          A cycle: {[...path, path[0]].join(' → ')}
        </Notice>
      ))}
      {edges.length === 0 ? (
        <Empty title="That team has no dependencies that you can see">Check its name, or show all teams.</Empty>
      ) : (
        <>
          <GraphDrawing edges={edges} focus={focus} />
          {edges.length < graph.edges.length && (
            <p class="muted small">
              Showing {edges.length} of {counted(graph.edges.length, 'dependency', 'dependencies')}, around{' '}
              {focus ?? 'the most connected teams'}. Choose a team to see others.
            </p>
          )}
          <Section title="As a list">
            <Table
              label="Dependencies"
              rows={edges}
              keyOf={({ from, to }) => `${from} ${to}`}
              columns={{
                Team: ({ from }) => domainLink(from),
                Needs: ({ to }) => domainLink(to),
                Requirements: ({ requirements }) => requirements,
              }}
            />
          </Section>
        </>
      )}
    </div>
  );
}

function FocusForm({ domains }: { domains: string[] }): VNode {
  const { values, replace, pathWith } = useParameters();
  function onSubmit(event: SubmitEvent): void {
    replace({ team: textIn(submitted(event), 'team') });
  }
  return (
    <form key={values.team} class="row" onSubmit={onSubmit}>
      <input name="team" list="teams" aria-label="Team to centre on" placeholder="A team" defaultValue={values.team} />
      <datalist id="teams">
        {domains.slice(0, SUGGESTIONS).map((orgId) => (
          <option key={orgId} value={orgId} />
        ))}
      </datalist>
      <button class="button">Centre on it</button>
      {values.team && <Link href={pathWith({ team: undefined })}>Show all teams</Link>}
    </form>
  );
}
