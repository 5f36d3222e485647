import type { VNode } from 'preact';
import type { ApprovalSummary } from '#client';
import { Badge } from '../ui/badges.js';

const TONES = { pending: 'warn', approved: 'good', rejected: 'bad', superseded: undefined } as const;

export function ApprovalBadge({ status }: Pick<ApprovalSummary, 'status'>): VNode {
  return <Badge tone={TONES[status]}>{status}</Badge>;
}

export function titleOf({ rollback_of, draft }: ApprovalSummary): string {
  if (rollback_of) return `Roll back to revision ${rollback_of}`;
  return draft ? `Publish the draft ${draft}` : 'Publish library.yaml';
}
