import type { ChangeEvent, ConversationSummary, ProposalMove, ProposalSummary, Whoami } from '#client';
import { speaksFor } from '../session/rights.js';

type Pair = Pick<ConversationSummary, 'from' | 'to'>;

export interface Move {
  status: ProposalMove['status'];
  label: string;
  effect: string;
}

const ACCEPT: Move = { status: 'accepted', label: 'Accept', effect: 'This tells them that you mean to do it.' };
const IMPLEMENT: Move = { status: 'implemented', label: 'Mark as implemented', effect: 'This closes it for good.' };
const REJECT: Move = { status: 'rejected', label: 'Reject', effect: 'This closes it for good.' };
const WITHDRAW: Move = { ...REJECT, label: 'Withdraw' };

/** The domain that the caller acts for. One who speaks for both, as an admin does, acts for the page's domain. */
export function partyOf(caller: Whoami | undefined, { from, to }: Pair, pageDomain: string): string | undefined {
  return (pageDomain === to ? [to, from] : [from, to]).find((orgId) => speaksFor(caller, orgId));
}

export function otherParty({ from, to }: Pair, orgId: string): string {
  return orgId === from ? to : from;
}

/** The domains that the caller's scopes name. */
export function ownDomains(caller: Whoami | undefined): string[] {
  return [...new Set(caller?.scopes.flatMap((scope) => /^(?:draft|publish):(.+)$/.exec(scope)?.[1] ?? []))];
}

export function movesFor({ to, status }: ProposalSummary, party: string): Move[] {
  if (status === 'pending') return party === to ? [ACCEPT, REJECT] : [WITHDRAW];
  return status === 'accepted' && party === to ? [IMPLEMENT, REJECT] : [];
}

/** Whether an event is about a proposal or a conversation of this domain. */
export function involves({ data }: ChangeEvent, orgId: string): boolean {
  return 'from' in data && (data.from === orgId || data.to === orgId);
}
