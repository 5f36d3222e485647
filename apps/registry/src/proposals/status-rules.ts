import type { ProposalMove } from '#client/schemas';
import type { Proposal } from '../platform/database/generated/client.js';
import { FrontdeskError } from '../platform/errors/frontdesk-error.js';

type Target = ProposalMove['status'];

const RECIPIENT_MOVES: Record<Target, string[]> = {
  accepted: ['pending'],
  implemented: ['accepted'],
  rejected: ['pending', 'accepted'],
};

/** Throws unless this domain may set the status. Returns false if the proposal has that status already. */
export function needsMove(
  { fromOrg, toOrg, status, withdrawn }: Pick<Proposal, 'fromOrg' | 'toOrg' | 'status' | 'withdrawn'>,
  orgId: string,
  target: Target,
): boolean {
  if (orgId === fromOrg && target === 'rejected') {
    if (withdrawn) return false;
    if (status === 'pending') return true;
    throw new FrontdeskError('wrong_state', `Only a pending proposal can be withdrawn, and this one is ${status}.`);
  }
  if (orgId !== toOrg) throw new FrontdeskError('wrong_side', `Only "${toOrg}" can mark this proposal ${target}.`);
  if (status === target) return false;
  if (RECIPIENT_MOVES[target].includes(status)) return true;
  const needed = RECIPIENT_MOVES[target].join(' or ');
  const present = withdrawn ? 'withdrawn' : status;
  throw new FrontdeskError('wrong_state', `A proposal must be ${needed} to become ${target}. This one is ${present}.`);
}
