import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Link, useLocation } from 'wouter-preact';
import type { DomainDetail, Publication, RevisionSummary } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { teamPath } from '../paths.js';
import { Badge } from '../ui/badges.js';
import { submitted, textIn } from '../ui/field.js';
import { Section } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { FilteredChanges } from './change-list.js';
import { Commit, Person, RevisionLink } from './references.js';
import { RollbackButton, RollbackOutcome } from './rollback.js';

/** One revision, against the one before it or the one that `from` names. */
export function RevisionPage({ domain, revision }: { domain: DomainDetail; revision: number }): VNode {
  const orgId = domain.org_id;
  // From the list, because the revision's own route also sends its whole manifest.
  const load = useLoad(
    (client) => client.revisions.list(orgId, { cursor: String(revision + 1), limit: 1 }),
    [orgId, revision],
  );
  return (
    <Loaded load={load}>
      {({ revisions: [found] }) =>
        found?.revision === revision ? <Revision domain={domain} summary={found} /> : <NoRevision orgId={orgId} />
      }
    </Loaded>
  );
}

export function NoRevision({ orgId }: { orgId: string }): VNode {
  return (
    <Empty title="There is no such revision">
      Choose one from <Link href={teamPath(orgId, 'history')}>the history</Link>.
    </Empty>
  );
}

function Revision({ domain, summary }: { domain: DomainDetail; summary: RevisionSummary }): VNode {
  const orgId = domain.org_id;
  const { revision, author, approver, commit, rollback_of, created_at } = summary;
  const { from } = useParameters().values;
  const diff = useLoad(
    (client) => client.revisions.diff(orgId, { from: from ? Number(from) : undefined, to: revision, details: true }),
    [orgId, from, revision],
  );
  const [outcome, setOutcome] = useState<Publication>();
  const isLive = revision === domain.revision;
  return (
    <Section
      title={`Revision ${revision}`}
      aside={
        isLive ? (
          <Badge tone="good">live</Badge>
        ) : (
          <RollbackButton domain={domain} revision={revision} onDone={setOutcome} />
        )
      }
    >
      <p>
        {rollback_of ? (
          <>
            Rolled back to <RevisionLink orgId={orgId} revision={rollback_of} />
          </>
        ) : (
          'Published'
        )}{' '}
        <Time at={created_at} /> by <Person id={author} />
        {commit && (
          <>
            , from commit <Commit id={commit} />
          </>
        )}
        {approver && (
          <>
            , approved by <Person id={approver} />
          </>
        )}
        .
      </p>
      {outcome && <RollbackOutcome outcome={outcome} />}
      <Comparison domain={domain} revision={revision} />
      <Loaded load={diff}>{({ changes }) => <FilteredChanges changes={changes} />}</Loaded>
    </Section>
  );
}

function Comparison({
  domain: { org_id, revision: live = 0 },
  revision,
}: {
  domain: DomainDetail;
  revision: number;
}): VNode {
  const { values, pathWith } = useParameters();
  const [, navigate] = useLocation();
  function onSubmit(event: SubmitEvent): void {
    navigate(pathWith({ from: textIn(submitted(event), 'from') }));
  }
  return (
    <div class="row spread comparison">
      <form class="row" onSubmit={onSubmit}>
        <label class="row">
          Changes from revision
          <input
            key={values.from}
            name="from"
            type="number"
            min={1}
            max={live ? Math.max(live, revision) : undefined}
            placeholder="none"
            defaultValue={values.from ?? String(revision - 1 || '')}
          />
        </label>
        <button class="button small">Compare</button>
      </form>
      <nav class="row" aria-label="Revisions">
        {revision > 1 && (
          <Link class="button small" href={teamPath(org_id, 'history', revision - 1)}>
            Older
          </Link>
        )}
        {revision < live && (
          <Link class="button small" href={teamPath(org_id, 'history', revision + 1)}>
            Newer
          </Link>
        )}
        <Link class="button small" href={teamPath(org_id, 'history')}>
          All revisions
        </Link>
      </nav>
    </div>
  );
}
