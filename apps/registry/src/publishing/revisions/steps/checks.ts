import { FrontdeskError } from '../../../platform/errors/frontdesk-error.js';
import { refuseStranded } from '../../dependents/dependents.js';
import { checkIfMatch } from './if-match.js';
import type { Publish } from './publish.js';

export function checkExpectedRevision({ options, live }: Publish): void {
  checkIfMatch(options.ifMatch, live?.number);
}

export function refuseStaleCommit({ isStale, domain }: Publish): void {
  if (!isStale) return;
  const newer = [domain.commit, domain.committedAt?.toISOString()].filter(Boolean).join(' of ');
  const message = `A newer commit, ${newer}, was already published. To go back on purpose, use --force (force=true).`;
  throw new FrontdeskError('stale_commit', message);
}

/** Any breaking change is refused on request. One that strands another domain is refused unless it is allowed. */
export function refuseBreakingChanges({ options, changes, stranded }: Publish): void {
  const [first, ...others] = changes.filter((change) => change.breaking);
  if (first && options.failOnBreaking) {
    const rest = others.length > 0 ? ` (and ${others.length} more)` : '';
    const message = `Nothing was published. Breaking: ${first.summary}${rest}`;
    throw new FrontdeskError('breaking_change', message, { changes });
  }
  if (!options.allowBreaking) refuseStranded(stranded);
}
