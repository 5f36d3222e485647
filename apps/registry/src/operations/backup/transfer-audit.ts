import type pg from 'pg';
import type { AuditContext } from '../../platform/http/audit-context.js';
import { auditRow } from '../../state/audit/audit-row.js';

export const EXPORT_ACTION = 'registry.export';
export const IMPORT_ACTION = 'registry.import';

export async function audit(
  client: pg.Client,
  context: AuditContext,
  facts: Record<string, string | number | boolean> = {},
): Promise<void> {
  const { at, caller, address, action, outcome, detail, requestId } = auditRow(context, {
    outcome: 'done',
    detail: facts,
  });
  await client.query(
    `INSERT INTO audit_events (at, caller, address, action, outcome, detail, request_id)
     VALUES ($1, $2, $3, $4, $5, $6, $7)`,
    [at, caller, address, action, outcome, detail, requestId],
  );
}
