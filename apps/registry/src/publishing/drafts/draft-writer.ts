import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import type { DraftDetail, DraftPublication, DraftPublishRequest } from '#client/schemas';
import {
  type Caller,
  conflictMessage,
  conflictsOf,
  type EntryChange,
  type EntryEdit,
  isOwner,
  publishScope,
} from '#manifest';
import { missingScope } from '../../platform/callers/refusals.js';
import type { Draft } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { ChangeLog, type Write } from '../../state/change-log/change-log.js';
import { closePending, namesOf, pendingOf, termsOf } from '../../state/records/approval-records.js';
import { DRAFT_LIMITS, draftNotFound, editsOf, PUBLISHED_DRAFT_DAYS } from '../../state/records/draft-records.js';
import { Publisher } from '../revisions/publisher.js';
import { type DraftState, DraftCompiler, draftRejection } from './draft-compiler.js';
import { DraftReader } from './draft-reader.js';
import { DraftTransactions } from './draft-transactions.js';

@Injectable()
export class DraftWriter {
  private readonly transactions: DraftTransactions;

  constructor(
    changes: ChangeLog,
    private readonly compiler: DraftCompiler,
    private readonly reader: DraftReader,
    private readonly publisher: Publisher,
  ) {
    this.transactions = new DraftTransactions(changes, compiler);
  }

  edit(context: AuditContext, orgId: string, name: string, change: EntryChange): Promise<DraftDetail> {
    const { caller } = context;
    return this.transactions.run(context, orgId, name, async (state, commit) => {
      const applied = await this.compiler.apply(caller, state, change);
      if (!applied.ok) throw draftRejection(applied.faults);
      const draft = await commit((write) => store(write, caller, state, applied.edits));
      return this.reader.describe(caller, draft, state.live, applied);
    });
  }

  /** Discards the draft, or with `entry` only its edit of that entry. */
  discard(context: AuditContext, orgId: string, name: string, entry?: string): Promise<void> {
    return this.transactions.run(context, orgId, name, async (state, commit) => {
      const { draft } = state;
      if (!draft) throw draftNotFound(orgId, name);
      const edits = editsOf(draft);
      const rest = edits.filter((edit) => edit.entry !== entry);
      if (entry !== undefined && rest.length === edits.length)
        throw new FrontdeskError('capability_not_found', `The draft "${name}" does not edit "${entry}".`);
      await commit(async (write) => {
        if (entry !== undefined) return void (await store(write, context.caller, state, rest));
        await write.tx.draft.deleteMany({ where: { id: draft.id } });
        await announceChange(write, draft);
      });
    });
  }

  async publish(
    context: AuditContext,
    orgId: string,
    name: string,
    request: DraftPublishRequest,
    ifMatch?: string,
  ): Promise<DraftPublication> {
    const { caller } = context;
    if (!isOwner(caller, orgId)) throw missingScope(caller, publishScope(orgId));
    return this.transactions.run(context, orgId, name, async (state, commit) => {
      const draft = publishable(state, request.version);
      const applied = await this.compiler.apply(caller, state);
      if (!applied.ok) throw draftRejection(applied.faults);
      const publication = await commit((write) =>
        this.publisher.addRevision(write, caller, applied.manifest, {
          ifMatch,
          allowBreaking: request.allow_breaking,
          failOnBreaking: request.fail_on_breaking,
          draft: { id: draft.id, name, editors: draft.editors },
        }),
      );
      const note = `The next publish of library.yaml undoes these edits unless the file has them. Run \`frontdesk draft patch --draft ${name} --write\` and commit it. The patch is kept for ${PUBLISHED_DRAFT_DAYS} days after the draft goes live.`;
      return { ...publication, warnings: applied.faults, note };
    });
  }
}

function publishable({ orgId, name, draft, live }: DraftState, version: number | undefined): Draft {
  if (!draft) throw draftNotFound(orgId, name);
  if (version !== undefined && version !== draft.version)
    throw new FrontdeskError('draft_conflict', `The draft is now at version ${draft.version}. Review it again.`);
  const edits = editsOf(draft);
  if (edits.length === 0) throw new FrontdeskError('wrong_state', `The draft "${name}" has no edits to publish.`);
  const conflicts = conflictsOf(live, edits);
  if (conflicts.length > 0) throw new FrontdeskError('draft_conflict', conflictMessage(conflicts));
  return draft;
}

async function store(write: Write, caller: Caller, state: DraftState, list: EntryEdit[]): Promise<Draft> {
  const { tx } = write;
  const { orgId, name, draft, revision } = state;
  const edits = JSON.stringify(list);
  if (edits === draft?.edits) return draft;
  const editors = [...new Set([...(draft?.editors ?? []), ...namesOf(caller)])];
  const { open, entries, bytes, editors: mostEditors } = DRAFT_LIMITS;
  if (Buffer.byteLength(edits) > bytes)
    throw new FrontdeskError('too_large', 'A draft may have at most 1 MiB of edits. Publish it, and start another.');
  if (list.length > entries || editors.length > mostEditors)
    throw new FrontdeskError(
      'too_many',
      `A draft may have ${entries} entries and ${mostEditors} editors. Start another.`,
    );
  if (!draft && (await tx.draft.count({ where: { orgId, revision: null } })) >= open)
    throw new FrontdeskError('too_many', `A domain may have ${open} open drafts. Publish or discard one.`);

  const id = draft?.id ?? randomBytes(8).toString('hex');
  const update = { edits, editors, version: (draft?.version ?? 0) + 1, updatedAt: new Date() };
  const row = await tx.draft.upsert({
    where: { id },
    create: { id, orgId, name, baseRevision: revision, ...update },
    update,
  });
  await announceChange(write, row);
  return row;
}

/** Announces an edit, and closes the draft's pending approval request, which no longer matches it. */
async function announceChange(write: Write, { id, orgId, name }: Draft): Promise<void> {
  const pending = await pendingOf(write.tx, orgId);
  if (pending && termsOf(pending).draft?.id === id) await closePending(write, pending, 'superseded');
  write.announce({ type: 'draft.changed', subject: orgId, data: { draft: name } });
}
