import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Link } from 'wouter-preact';
import type { DomainDetail } from '#client';
import { useParameters } from '../data/use-parameters.js';
import { signInPath } from '../paths.js';
import { useSession } from '../session/session.js';
import { Facts } from '../ui/facts.js';
import { FilterBox } from '../ui/filter-box.js';
import { OriginNotice } from '../ui/origin-notice.js';
import { Contact } from '../ui/outside-link.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Empty } from '../ui/states.js';
import { DocumentLinks } from './documents.js';
import { EntryList } from './entry-list.js';
import { groupsOf } from './groups.js';
import { NothingPublished } from './nothing-published.js';

/** How many entries of a kind, and how many kinds, are shown together; and the size of one kind's pages. */
const PREVIEW = 10;
const KINDS = 20;
const PAGE = 50;

interface OffersProps {
  domain: DomainDetail;
  reload(): void;
}

export function TeamOffers({ domain, reload }: OffersProps): VNode {
  const { caller } = useSession();
  const { contact, hosts, origin, revision, entries } = domain;
  return (
    <div class="with-sidebar">
      <div class="stack">
        {!caller && (
          <p class="small muted">
            You see what is public. <Link href={signInPath()}>Signing in</Link> may show more.
          </p>
        )}
        <OriginNotice origin={origin} />
        {entries.length > 0 ? <Entries domain={domain} reload={reload} /> : <NothingPublished domain={domain} />}
      </div>
      <aside class="stack side" aria-label="About this team">
        <Facts
          of={{
            Contact: contact && <Contact contact={contact} />,
            Hosts: hosts,
            'Hosts that it may use': hosts.length === 0 && domain.granted_hosts,
            'Discovery documents': !origin && revision !== undefined && <DocumentLinks domain={domain} />,
          }}
        />
      </aside>
    </div>
  );
}

/** The first few of every kind, or with `kind` in the address, all of one kind by the page. */
function Entries({ domain, reload }: OffersProps): VNode {
  const { values, pathWith } = useParameters();
  const { kind, filter, cursor } = values;
  const all = useMemo(() => groupsOf(domain.entries, filter), [domain, filter]);
  const start = Math.max(0, Math.trunc(Number(cursor)) || 0);
  const chosen = all.find(({ key }) => key === kind);
  const size = domain.entries.reduce((sum, entry) => sum + 1 + (entry.kind === 'server' ? entry.tools.length : 0), 0);
  const [total, step] = kind ? [chosen?.entries.length ?? 0, PAGE] : [all.length, KINDS];
  return (
    <>
      {(size > 2 * PREVIEW || filter) && (
        <FilterBox
          name="filter"
          class="team-filter"
          label="Filter this team's capabilities"
          placeholder="Filter by name, description or tag"
        />
      )}
      {start >= total && (
        <Empty title="Nothing matches">
          <Link href={pathWith({ filter: undefined, kind: undefined })}>Show all that this team offers</Link>
        </Empty>
      )}
      {chosen && start < total && (
        <Section title={chosen.title} aside={<Link href={pathWith({ kind: undefined })}>All kinds</Link>}>
          <EntryList domain={domain} entries={chosen.entries.slice(start, start + PAGE)} reload={reload} />
        </Section>
      )}
      {!kind &&
        all.slice(start, start + KINDS).map(({ key, title, entries }) => (
          <Section
            key={key}
            title={title}
            aside={
              entries.length > PREVIEW && (
                <Link href={pathWith({ kind: key })} onClick={() => scrollTo(0, 0)}>
                  Show all {entries.length.toLocaleString('en')} <span class="visually-hidden">{title}</span>
                </Link>
              )
            }
          >
            <EntryList domain={domain} entries={entries.slice(0, PREVIEW)} reload={reload} />
          </Section>
        ))}
      <Pager next={start + step < total ? String(start + step) : undefined} />
    </>
  );
}
