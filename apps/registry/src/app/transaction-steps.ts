import { Injectable } from '@nestjs/common';
import { DeliveryQueue } from '../events/webhooks/delivery-queue.js';
import { ProbeSchedule } from '../probes/runner/probe-schedule.js';
import { ProposalHooks } from '../proposals/proposal-hooks.js';
import { DependentNotifier } from '../publishing/dependents/notifier.js';
import { Publisher } from '../publishing/revisions/publisher.js';
import {
  checkExpectedRevision,
  refuseBreakingChanges,
  refuseStaleCommit,
} from '../publishing/revisions/steps/checks.js';
import { endIfApprovalNeeded, endIfUnchanged } from '../publishing/revisions/steps/early-exits.js';
import { claimHosts } from '../publishing/revisions/steps/hosts.js';
import { announceRevision, closeDraftAndRequest, storeRevision } from '../publishing/revisions/steps/new-revision.js';
import { recordConfigMap } from '../publishing/revisions/steps/source.js';
import { ChangeLog } from '../state/change-log/change-log.js';
import { DomainRecords } from '../state/records/domain-records.js';

/** What happens in a publish's transaction, in order. It is listed here because only `app` knows every feature. */
@Injectable()
export class TransactionSteps {
  constructor(
    publisher: Publisher,
    changes: ChangeLog,
    domains: DomainRecords,
    dependents: DependentNotifier,
    probes: ProbeSchedule,
    proposals: ProposalHooks,
    webhooks: DeliveryQueue,
  ) {
    // Every publish, whether from an upload, a rollback, a draft, an approval or a ConfigMap.
    publisher.useSteps([
      checkExpectedRevision,
      claimHosts(domains),
      recordConfigMap,
      endIfUnchanged,
      refuseStaleCommit,
      refuseBreakingChanges,
      endIfApprovalNeeded,
      storeRevision,
      closeDraftAndRequest,
      announceRevision,
    ]);

    // Then, before the commit of a publish or of any other write that announced a change.
    changes.useHooks([
      (write, announced) => dependents.notifyDependents(write, announced),
      (write, announced) => probes.scheduleProbes(write, announced),
      (write, announced) => proposals.deleteRetiredConversations(write, announced),
      (write, announced) => proposals.closeImplementedProposals(write, announced),
      // Last, so that what the hooks above announce is delivered too.
      (write, announced) => webhooks.queueWebhooks(write, announced),
    ]);
  }
}
