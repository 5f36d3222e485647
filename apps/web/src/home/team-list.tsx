import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { ChangeEvent, ListedDomain } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { teamPath, withQuery } from '../paths.js';
import { Badge } from '../ui/badges.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Loaded } from '../ui/states.js';
import { counted, kindName, kindPlural } from '../ui/words.js';
import { FirstTeam } from './first-team.js';

const PAGE_SIZE = 48;
const BROWSED_KINDS = ['server', 'tool', 'skill', 'doc', 'api'];

const live = ({ type }: ChangeEvent): boolean => /^(?:domain|server|peer)\./.test(type);

export function TeamList(): VNode {
  const { cursor } = useParameters().values;
  const load = useLoad((client) => client.domains.list({ cursor, limit: PAGE_SIZE, counts: true }), [cursor], { live });
  return (
    <Loaded load={load}>
      {({ domains, next_cursor }) =>
        domains.length === 0 && !cursor ? (
          <FirstTeam />
        ) : (
          <Section title="Teams" aside={<Browse />}>
            <ul class="teams">
              {domains.map((domain) => (
                <TeamCard key={domain.org_id} domain={domain} />
              ))}
            </ul>
            <Pager next={next_cursor} />
          </Section>
        )
      }
    </Loaded>
  );
}

function Browse(): VNode {
  return (
    <nav class="row small" aria-label="Browse by kind">
      <span class="muted">Browse all</span>
      {BROWSED_KINDS.map((kind) => (
        <Link key={kind} class="chip" href={withQuery('/', { kind })}>
          {kindPlural(kind)}
        </Link>
      ))}
    </nav>
  );
}

function TeamCard({ domain }: { domain: ListedDomain }): VNode {
  const { org_id, description, hosts, counts = {}, servers_down = 0, origin, revision } = domain;
  const offers = Object.entries(counts)
    .filter(([kind]) => kind !== 'other')
    .map(([kind, count]) => counted(count, kindName(kind), kindPlural(kind)));
  return (
    <li class="card team-card">
      <div class="row spread">
        <h3>
          <Link href={teamPath(org_id)} data-result>
            {org_id}
          </Link>
        </h3>
        {servers_down > 0 && <Badge tone="bad">{counted(servers_down, 'server')} down</Badge>}
        {origin && <Badge>from {origin.peer}</Badge>}
      </div>
      {hosts[0] && <code class="muted">{hosts[0]}</code>}
      {description && <p class="clamp">{description}</p>}
      <p class="offers muted small">{revision || origin ? offers.join(' · ') : 'Nothing published yet'}</p>
    </li>
  );
}
