import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { DomainDetail } from '#client';
import { type Entry, entryId } from '../ids.js';
import { capabilityPath } from '../paths.js';
import { Badge, StatusBadge } from '../ui/badges.js';
import { EntryBadges } from '../ui/entry-badges.js';
import { ServerHealth, type ServerProps } from './server-health.js';
import { ServerOffers } from './server-offers.js';

const FIRST_TOOLS = 6;

/** Entries of one kind. */
export function EntryList({
  domain,
  entries,
  reload,
}: {
  domain: DomainDetail;
  entries: Entry[];
  reload(): void;
}): VNode {
  const servers = entries.filter((entry) => entry.kind === 'server');
  if (servers.length > 0)
    return (
      <>
        {servers.map((server) => (
          <ServerCard key={server.name} domain={domain} server={server} reload={reload} />
        ))}
      </>
    );
  return (
    <ul class="list">
      {entries.map((entry) => (
        <li key={entry.name}>
          <p class="row">
            <EntryLink domain={domain} entry={entry} />
            <EntryBadges of={entry} />
            {entry.kind === 'agent' && entry.a2a && <Badge>A2A</Badge>}
          </p>
          {entry.description && <p class="muted clamp">{entry.description}</p>}
        </li>
      ))}
    </ul>
  );
}

function ServerCard(props: ServerProps): VNode {
  const { domain, server } = props;
  return (
    <article class="card stack" aria-label={server.name}>
      <header class="server-heading">
        <div class="row">
          <h3>
            <EntryLink domain={domain} entry={server} />
          </h3>
          <span class="row" role="status">
            <StatusBadge status={server.status} reason={server.status_reason} />
          </span>
          <EntryBadges of={server} />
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
      <ServerOffers orgId={domain.org_id} server={server} first={FIRST_TOOLS} />
    </article>
  );
}

function EntryLink({ domain, entry }: { domain: DomainDetail; entry: Entry }): VNode {
  return (
    <Link class="entry-link" href={capabilityPath(entryId(domain.org_id, entry))}>
      {entry.name}
    </Link>
  );
}
