import type { AuditEvent } from '#client/schemas';
import { credentialsOf } from '../../platform/callers/credential.js';
import type { Prisma } from '../../platform/database/generated/client.js';
import type { AuditContext } from '../../platform/http/audit-context.js';

export function auditRow(
  { caller, action, orgId, address, requestId }: AuditContext,
  result: { outcome: AuditEvent['outcome']; code?: string; detail?: Prisma.InputJsonObject },
): Prisma.AuditEventCreateManyInput {
  // With both credentials the caller's id is the token's, so the certificate, which may have given the right, is added.
  const certificate = credentialsOf(caller).find(({ type, id }) => type === 'certificate' && id !== caller.id);
  const detail = { ...result.detail, ...(certificate && { certificate: certificate.id }) };
  return { at: new Date(), caller: caller.id, action, orgId, address, requestId, ...result, detail };
}
