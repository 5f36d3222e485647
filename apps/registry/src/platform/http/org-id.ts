import { Param } from '@nestjs/common';
import { isOrgId, ORG_ID_RULE } from '#manifest';
import { FrontdeskError } from '../errors/frontdesk-error.js';

export function checkOrgId(text: string): string {
  if (!isOrgId(text)) throw new FrontdeskError('request_invalid', `An org id has ${ORG_ID_RULE}.`);
  return text;
}

/** The route's `org_id`, checked. */
export function OrgId(): ParameterDecorator {
  return Param('org_id', { transform: checkOrgId });
}

export function domainNotFound(orgId: string): FrontdeskError {
  const message = `No domain is named "${orgId}". An admin can create it with \`frontdesk domain create\`.`;
  return new FrontdeskError('domain_not_found', message);
}
