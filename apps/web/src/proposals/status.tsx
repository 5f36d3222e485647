import type { VNode } from 'preact';
import type { ProposalSummary } from '#client';
import { Badge } from '../ui/badges.js';

const TONES = { pending: 'warn', accepted: 'accent', implemented: 'good', rejected: undefined } as const;

export function ProposalBadge({ proposal: { status, withdrawn } }: { proposal: ProposalSummary }): VNode {
  return <Badge tone={TONES[status]}>{withdrawn ? 'withdrawn' : status}</Badge>;
}
