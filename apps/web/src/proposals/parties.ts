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

/** The team that the caller acts for. One who speaks for both, as an admin does, acts for the page's team. */
export function sideOf(caller: Whoami | undefined, { from, to }: Pair, pageTeam: string): string | undefined {
  return (pageTeam === to ? [to, from] : [from, to]).find((orgId) => speaksFor(caller, orgId));
}

export function otherSide({ from, to }: Pair, orgId: string): string {
  return orgId === from ? to : from;
}

/** The teams that the caller's scopes name. */
export function ownTeams(caller: Whoami | undefined): string[] {
  return [...new Set(caller?.scopes.flatMap((scope) => /^(?:draft|publish):(.+)$/.exec(scope)?.[1] ?? []))];
}

export function movesFor({ to, status }: ProposalSummary, side: string): Move[] {
  if (status === 'pending') return side === to ? [ACCEPT, REJECT] : [WITHDRAW];
  return status === 'accepted' && side === to ? [IMPLEMENT, REJECT] : [];
}

/** Whether an event is about a proposal or a conversation of this team. */
export function involves({ data }: ChangeEvent, orgId: string): boolean {
  return 'from' in data && (data.from === orgId || data.to === orgId);
}
