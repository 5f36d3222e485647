import { FrontdeskError } from '../../../platform/errors/frontdesk-error.js';
import type { DomainRecords } from '../../../state/records/domain-records.js';
import type { PublishStep } from './publish.js';

/** An admin grants hosts by naming them. Anyone else must have been granted them before. */
export function claimHosts(domains: DomainRecords): PublishStep {
  return async ({ write, domain: { orgId }, newHosts, mayGrant, needsApproval }) => {
    if (newHosts.length > 0 && !mayGrant) {
      const command = `frontdesk domain grant ${orgId} ${newHosts[0]}`;
      const message = `"${orgId}" has no grant for ${newHosts.join(', ')}. An admin can run \`${command}\`.`;
      throw new FrontdeskError('host_not_granted', message);
    }
    if (needsApproval) await domains.checkFree(write.tx, orgId, newHosts);
    else await domains.grant(write, orgId, newHosts);
  };
}
