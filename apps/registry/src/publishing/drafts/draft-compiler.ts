import { Injectable } from '@nestjs/common';
import {
  type AppliedDraft,
  type Caller,
  DRAFT_FILE,
  type EntryChange,
  type EntryEdit,
  type Fault,
  type Manifest,
} from '#manifest';
import { Database, type Transaction } from '../../platform/database/database.js';
import type { Draft } from '../../platform/database/generated/client.js';
import { FrontdeskError } from '../../platform/errors/frontdesk-error.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import { editsOf, findOpen } from '../../state/records/draft-records.js';
import { getRevision, manifestOf } from '../../state/records/revision-records.js';
import { Dependents } from '../dependents/dependents.js';
import { CompileThreads } from '../revisions/compile-threads.js';
import type { OrRefusal } from '../revisions/compile.worker.js';

/** A draft and what is live, as they were read together. */
export interface DraftState {
  orgId: string;
  name: string;
  draft?: Draft;
  live: Manifest;
  /** 0 if nothing is live. */
  revision: number;
  bytes: number;
}

const FAULTS_IN_MESSAGE = 5;

/** Applies a draft to the live revision, on the threads that compile uploads. */
@Injectable()
export class DraftCompiler {
  constructor(
    private readonly database: Database,
    private readonly domains: DomainRecords,
    private readonly threads: CompileThreads,
    private readonly dependents: Dependents,
  ) {}

  async read(orgId: string, name: string): Promise<DraftState> {
    const domain = await this.domains.get(this.database, orgId);
    const draft = await findOpen(this.database, orgId, name);
    const row = domain.live ? await getRevision(this.database, orgId, domain.head) : undefined;
    const empty: Manifest = { format: 1, org_id: orgId, hosts: [], visibility: 'internal', entries: [] };
    const bytes = (row?.manifest.length ?? 0) + (draft?.edits.length ?? 0);
    return { orgId, name, draft, live: row ? manifestOf(row) : empty, revision: row?.number ?? 0, bytes };
  }

  /** Whether nothing was written since `read`. Call it inside a write. */
  async isCurrent(tx: Transaction, { orgId, name, draft, revision }: DraftState): Promise<boolean> {
    const { live, head } = await this.domains.get(tx, orgId);
    const now = await tx.draft.findFirst({ where: { orgId, name, revision: null }, omit: { edits: true } });
    return (live ? head : 0) === revision && now?.id === draft?.id && now?.version === draft?.version;
  }

  async apply(caller: Caller, { live, draft, bytes }: DraftState, change?: EntryChange): Promise<AppliedDraft> {
    const applied = unwrap<AppliedDraft>(await this.threads.run('draftTask', [live, editsOf(draft), change], bytes));
    if (!applied.ok) return applied;
    const unresolved = this.dependents.warnOfUnresolved(caller, applied.foreign, DRAFT_FILE);
    return { ...applied, faults: [...applied.faults, ...unresolved] };
  }

  async patch(text: string, edits: EntryEdit[], orgId: string, file = 'library.yaml'): Promise<string> {
    return unwrap<string>(await this.threads.run('patchTask', [text, edits, orgId, { file }], text.length));
  }
}

/** The message says what to change, since a model sees nothing else. A draft has no lines to point at. */
export function draftRejection(faults: Fault[]): FrontdeskError {
  const errors = faults.filter(({ severity }) => severity === 'error').slice(0, FAULTS_IN_MESSAGE);
  const text = errors.map(({ message, fix }) => `${message} ${fix}`).join(' ');
  return new FrontdeskError('manifest_invalid', `Nothing was changed. ${text}`, { faults });
}

function unwrap<T>(answer: OrRefusal<T>): T {
  if ('refusal' in answer) throw new FrontdeskError(answer.refusal.code, answer.refusal.message);
  return answer.result;
}
