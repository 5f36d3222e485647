import { Injectable } from '@nestjs/common';
import type { DraftDetail, DraftList, DraftPatch, PatchQuery, PatchRequest } from '#client/schemas';
import { type AppliedDraft, type Caller, conflictsOf, type Manifest } from '#manifest';
import { Database } from '../../platform/database/database.js';
import type { Draft } from '../../platform/database/generated/client.js';
import { DomainRecords } from '../../state/records/domain-records.js';
import { draftNotFound, editsOf, stillKept, toDraftSummary } from '../../state/records/draft-records.js';
import { withAddedDetails } from '../revisions/added-details.js';
import { History } from '../revisions/history.js';
import { DraftCompiler } from './draft-compiler.js';

@Injectable()
export class DraftReader {
  constructor(
    private readonly database: Database,
    private readonly domains: DomainRecords,
    private readonly compiler: DraftCompiler,
    private readonly history: History,
  ) {}

  async list(orgId: string): Promise<DraftList> {
    await this.domains.get(this.database, orgId);
    const rows = await this.database.draft.findMany({
      where: { orgId, ...stillKept() },
      orderBy: { updatedAt: 'desc' },
    });
    return { drafts: rows.map(toDraftSummary) };
  }

  async get(caller: Caller, orgId: string, name: string): Promise<DraftDetail> {
    const state = await this.compiler.read(orgId, name);
    if (!state.draft) throw draftNotFound(orgId, name);
    return this.describe(caller, state.draft, state.live, await this.compiler.apply(caller, state));
  }

  /** A draft that no longer compiles on top of the live revision is still shown, with its faults. */
  async describe(caller: Caller, draft: Draft, live: Manifest, applied: AppliedDraft): Promise<DraftDetail> {
    const diff = applied.ok ? await this.history.preview(caller, applied.manifest) : undefined;
    const { breaking = false, stranded = [] } = diff ?? {};
    const changes = applied.ok && diff ? withAddedDetails(diff.changes, applied.manifest) : [];
    const edits = editsOf(draft);
    const conflicts = conflictsOf(live, edits);
    return { ...toDraftSummary(draft), edits, conflicts, breaking, changes, stranded, warnings: applied.faults };
  }

  async edits(orgId: string, name: string, { revision }: PatchQuery): Promise<DraftPatch> {
    const { head } = await this.domains.get(this.database, orgId);
    const kept = await this.database.draft.findMany({
      where: { orgId, ...stillKept() },
      orderBy: [{ publishedAt: { sort: 'asc', nulls: 'last' } }],
    });
    const drafts =
      revision === undefined
        ? notInGit(kept, name, head)
        : kept.filter((draft) => draft.name === name && draft.revision === revision);
    if (drafts.length === 0) throw draftNotFound(orgId, name);
    return { org_id: orgId, drafts: drafts.map(toDraftSummary), edits: drafts.flatMap(editsOf) };
  }

  async patch(orgId: string, name: string, { file, path, revision }: PatchRequest): Promise<DraftPatch> {
    const found = await this.edits(orgId, name, { revision });
    return { ...found, patch: await this.compiler.patch(file, found.edits, orgId, path) };
  }
}

/** The drafts whose edits git may still lack: the newest of a name, and earlier ones with no upload published since. */
function notInGit(kept: Draft[], name: string, head: number): Draft[] {
  const named = kept.filter((draft) => draft.name === name);
  const fromDrafts = new Set(kept.map(({ revision }) => revision));
  let first = named.at(-1)?.revision ?? head + 1;
  while (fromDrafts.has(first - 1)) first--;
  return named.filter(({ revision }) => revision === null || revision >= first);
}
