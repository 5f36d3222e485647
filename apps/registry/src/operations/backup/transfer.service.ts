import type { Readable } from 'node:stream';
import { Inject, Injectable } from '@nestjs/common';
import type { ImportResult } from '#client/schemas';
import { Schema } from '../../platform/database/schema.js';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { SETTINGS, type Settings } from '../../platform/settings/settings.js';
import { ChangeFollower } from '../../state/change-log/change-follower.js';
import { withCheckedExport } from './checked-export.js';
import { exportRegistry } from './export-registry.js';
import { importRegistry } from './import-registry.js';

@Injectable()
export class TransferService {
  constructor(
    private readonly schema: Schema,
    private readonly follower: ChangeFollower,
    @Inject(SETTINGS) private readonly settings: Settings,
  ) {}

  async export(context: AuditContext, deliver: (bytes: Readable) => Promise<void>): Promise<void> {
    await this.schema.ensure();
    await exportRegistry(this.settings.databaseUrl, context, deliver);
  }

  /** Imports a file. When it resolves, this replica serves the imported content. */
  async import(context: AuditContext, source: AsyncIterable<Uint8Array>, replace?: boolean): Promise<ImportResult> {
    const result = await withCheckedExport(source, async (file) => {
      await this.schema.ensure();
      return importRegistry(this.settings.databaseUrl, context, file, {
        replace,
        declared: this.settings.config.domains,
      });
    });
    // The import is committed, so a failure to load it must not be reported as a failed import. Polling tries again.
    await this.follower.catchUp().catch(() => {});
    return result;
  }
}
