import { Fragment, type VNode } from 'preact';
import { Link } from 'wouter-preact';
import { type DraftDetail, type DraftSummary, shellCommand } from '#client';
import { changesOf } from '../data/live.js';
import { useLoad } from '../data/use-load.js';
import { FilteredChanges } from '../history/change-list.js';
import { StrandedNotice } from '../history/consent.js';
import { Person } from '../history/references.js';
import { REGISTRY_URL, teamPath } from '../paths.js';
import { CodeBlock } from '../ui/code-block.js';
import { Section } from '../ui/page.js';
import { Empty, Loaded, Notice } from '../ui/states.js';
import { Table } from '../ui/table.js';
import { Time } from '../ui/time.js';
import { counted } from '../ui/words.js';

/** Sets a draft's name apart from an approval's id in the page's address. */
export const DRAFT_PREFIX = 'draft-';
const NAMED_ENTRIES = 3;

export function OpenDrafts({ orgId }: { orgId: string }): VNode {
  const load = useLoad((client) => client.drafts.list(orgId), [orgId], { live: changesOf(orgId, 'domain.published') });
  return (
    <Section title="Open drafts">
      <Loaded load={load}>
        {({ drafts }) => {
          const open = drafts.filter(({ status }) => status === 'open');
          return open.length > 0 ? (
            <Table
              label="Open drafts"
              rows={open}
              keyOf={({ name }) => name}
              columns={{
                Draft: ({ name }) => <Link href={teamPath(orgId, 'approvals', DRAFT_PREFIX + name)}>{name}</Link>,
                Edits: ({ entries }) =>
                  entries.length > NAMED_ENTRIES ? (
                    counted(entries.length, 'entry', 'entries')
                  ) : (
                    <code>{entries.join(', ')}</code>
                  ),
                By: (draft) => <Editors draft={draft} />,
                When: ({ updated_at }) => <Time at={updated_at} />,
              }}
            />
          ) : (
            <Empty title="No open drafts">
              A draft holds edits that are not live yet. Start one with <code>frontdesk draft set</code>, or have an
              agent call <code>edit_draft</code>.
            </Empty>
          );
        }}
      </Loaded>
    </Section>
  );
}

export function DraftPage({ orgId, name }: { orgId: string; name: string }): VNode {
  const load = useLoad((client) => client.drafts.get(orgId, name), [orgId, name], {
    live: changesOf(orgId, 'domain.published'),
  });
  return <Loaded load={load}>{(draft) => <Draft draft={draft} />}</Loaded>;
}

function Draft({ draft }: { draft: DraftDetail }): VNode {
  const { org_id, name, conflicts, warnings, changes, stranded } = draft;
  const which = ['--org-id', org_id, '--draft', name];
  const compiles = warnings.every(({ severity }) => severity !== 'error');
  return (
    <Section title={`Draft ${name}`}>
      <p>
        Edited by <Editors draft={draft} />. The last edit was <Time at={draft.updated_at} />, and none of it is live.
      </p>
      {conflicts.length > 0 && (
        <Notice tone="warn">
          The live revision has changed <code>{conflicts.join(', ')}</code> too. Drop each such edit with{' '}
          <code>frontdesk draft discard</code>, and make it again.
        </Notice>
      )}
      {warnings.map(({ severity, message, fix }, at) => (
        <Notice key={at} tone={severity === 'error' ? 'bad' : 'warn'}>
          {message} {fix}
        </Notice>
      ))}
      <StrandedNotice stranded={stranded} />
      {compiles && <FilteredChanges changes={changes} />}
      <p class="muted">
        To publish it, put the edits into <code>library.yaml</code> and commit that:
      </p>
      <CodeBlock
        label="Command that edits library.yaml"
        code={shellCommand('frontdesk', 'draft', 'patch', ...which, '--write', '--url', REGISTRY_URL)}
      />
    </Section>
  );
}

function Editors({ draft: { editors } }: { draft: DraftSummary }): VNode {
  return (
    <>
      {editors.map((id, at) => (
        <Fragment key={id}>
          {at > 0 && ', '}
          <Person id={id} />
        </Fragment>
      ))}
    </>
  );
}
