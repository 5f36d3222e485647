import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { DomainDetail } from '#client';
import { type Entry, entryId } from '../ids.js';
import { capabilityPath } from '../paths.js';
import { Badge, StatusBadge } from '../ui/badges.js';
import { Marks } from '../ui/entry-badges.js';
import { ServerHealth, type ServerProps } from './server-health.js';
import { ServerOffers } from './server-offers.js';

const FIRST_TOOLS = 6;

/** Entries of one kind. */
export function EntryList({ team, entries, reload }: { team: DomainDetail; entries: Entry[]; reload(): void }): VNode {
  const servers = entries.filter((entry) => entry.kind === 'server');
  if (servers.length > 0)
    return (
      <>
        {servers.map((server) => (
          <ServerCard key={server.name} team={team} server={server} reload={reload} />
        ))}
      </>
    );
  return (
    <ul class="list">
      {entries.map((entry) => (
        <li key={entry.name}>
          <p class="row">
            <EntryLink team={team} entry={entry} />
            <Marks of={entry} />
            {entry.kind === 'agent' && entry.a2a && <Badge>A2A</Badge>}
          </p>
          {entry.description && <p class="muted clamp">{entry.description}</p>}
        </li>
      ))}
    </ul>
  );
}

function ServerCard(props: ServerProps): VNode {
  const { team, server } = props;
  return (
    <article class="card stack" aria-label={server.name}>
      <header class="server-heading">
        <div class="row">
          <h3>
            <EntryLink team={team} entry={server} />
          </h3>
          <span class="row" role="status">
            <StatusBadge status={server.status} reason={server.status_reason} />
          </span>
          <Marks of={server} />
          {server.pin && <Badge>pinned</Badge>}
        </div>
        {server.description && <p class="clamp">{server.description}</p>}
        <p class="small muted">
          <code>{server.endpoint}</code>
          {server.endpoint && server.auth_required.length > 0 && ' · '}
          {server.auth_required.length > 0 && `needs ${server.auth_required.join(', ')}`}
        </p>
      </header>
      <ServerHealth {...props} />
      <ServerOffers orgId={team.org_id} server={server} first={FIRST_TOOLS} />
    </article>
  );
}

function EntryLink({ team, entry }: { team: DomainDetail; entry: Entry }): VNode {
  return (
    <Link class="entry-link" href={capabilityPath(entryId(team.org_id, entry))}>
      {entry.name}
    </Link>
  );
}
