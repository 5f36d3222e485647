import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Link } from 'wouter-preact';
import {
  type DomainDetail,
  type FrontdeskClient,
  ProblemError,
  type Publication,
  type Stranded,
  UnreachableError,
} from '#client';
import { useLoad } from '../data/use-load.js';
import { teamPath } from '../paths.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Loaded, Notice } from '../ui/states.js';
import { ChangeCount, ChangeList } from './change-list.js';
import { Consents } from './consent.js';
import { RevisionLink } from './references.js';

/** What the dialog shows. It does not follow later publishes, so that nobody confirms what they have not read. */
interface Review {
  /** 0 if nothing is live. */
  live: number;
  /** The dependents that would break, which only a refusal reveals. */
  stranded: Stranded[];
}

interface RollbackProps {
  domain: DomainDetail;
  revision: number;
  onDone: (outcome: Publication) => void;
}

export function RollbackButton({ domain, revision, onDone }: RollbackProps): VNode {
  const orgId = domain.org_id;
  const [review, setReview] = useState<Review>({ live: 0, stranded: [] });

  async function rollBack(client: FrontdeskClient, form: FormData): Promise<void> {
    if (!form.has('previewed')) throw new Error('The changes have not loaded yet. Read them, then confirm again.');
    try {
      onDone(
        await client.revisions.rollback(orgId, {
          revision,
          ifMatch: review.live,
          allow_breaking: form.has('allow_breaking'),
        }),
      );
    } catch (error) {
      throw await explain(client, error);
    }
  }

  async function explain(client: FrontdeskClient, error: unknown): Promise<unknown> {
    if (error instanceof UnreachableError || (error instanceof ProblemError && error.status >= 500)) {
      return new Error(
        'The registry did not answer, so the rollback may or may not be stored. Confirming again is safe.',
      );
    }
    if (error instanceof ProblemError && error.code === 'requires_stranded') {
      setReview({ ...review, stranded: error.problem.stranded ?? [] });
      return new Error('Nothing was rolled back. Agree it with those teams, then tick the box and confirm again.');
    }
    if (error instanceof ProblemError && error.code === 'revision_mismatch') {
      // The history is read from the database, while this replica's catalog may still lag.
      const { revisions } = await client.revisions.list(orgId, { limit: 1 });
      const newest = revisions[0]?.revision ?? 0;
      // If the newest revision is the one that was reviewed, the domain has been retired since.
      setReview({ live: newest === review.live ? 0 : newest, stranded: [] });
      return new Error(
        'The live revision changed meanwhile, so this was not applied. Read the changes afresh, then confirm again.',
      );
    }
    return error;
  }

  return (
    <DialogButton
      label="Roll back to this revision"
      title={`Roll back to revision ${revision}`}
      confirm="Roll back"
      isDangerous
      onOpen={() => setReview({ live: domain.revision ?? 0, stranded: [] })}
      submit={rollBack}
    >
      <Preview key={review.live} orgId={orgId} revision={revision} {...review} />
    </DialogButton>
  );
}

function Preview({ orgId, revision, live, stranded }: Review & { orgId: string; revision: number }): VNode {
  const load = useLoad(
    (client) =>
      Promise.all([
        live ? client.revisions.diff(orgId, { from: live, to: revision }) : undefined,
        client.approvals.list(orgId),
      ]),
    [orgId, live, revision],
  );
  return (
    <div class="stack wide-dialog">
      <Loaded load={load}>
        {([diff, { require_approval, approvals }]) => (
          <>
            <input type="hidden" name="previewed" />
            <p>
              This publishes the content of revision {revision} as a new revision
              {live ? `, in place of revision ${live}.` : '. Nothing is live now, so all of it is added.'}{' '}
              {require_approval && 'It goes live once a second person approves it. '}
              {approvals.some(({ status }) => status === 'pending') &&
                'It replaces any other change that waits for approval.'}
            </p>
            {diff && <ChangeCount changes={diff.changes} />}
            {diff && diff.changes.length > 0 && (
              <div class="stack change-window" role="group" aria-label="What the rollback changes" tabIndex={0}>
                <ChangeList changes={diff.changes} />
              </div>
            )}
            <Consents changes={diff?.changes ?? []} stranded={stranded} />
          </>
        )}
      </Loaded>
    </div>
  );
}

export function RollbackOutcome({ outcome: { org_id, revision, created, approval } }: { outcome: Publication }): VNode {
  if (approval) {
    return (
      <Notice tone="warn">
        The rollback waits for a second person, and nothing has changed yet. Send them{' '}
        <Link href={teamPath(org_id, 'approvals', approval.id)}>the request for approval</Link>.
      </Notice>
    );
  }
  const link = <RevisionLink orgId={org_id} revision={revision} />;
  if (!created) return <Notice>Nothing changed: this content is already live, as {link}.</Notice>;
  return (
    <Notice tone="good">
      Rolled back: this content is now live as {link}. Revert <code>library.yaml</code> too, or the next publish undoes
      it.
    </Notice>
  );
}
