/** What the document needs of a proposal. Times are ISO 8601 in UTC. */
export interface InboxProposal {
  id: string;
  from: string;
  to: string;
  status: string;
  withdrawn?: true;
  summary: string;
  priority: string;
  capability?: string;
  links?: Record<string, string>;
  created_at: string;
  updated_at: string;
  accepted_at?: string;
  implemented_at?: string;
}

const PROPOSAL_SCHEMA = {
  required: ['id', 'from', 'to', 'status', 'date', 'summary', 'priority'],
  optional: ['accepted_at', 'accepted_by', 'implemented_at', 'links', 'capability', 'withdrawn'],
  status: ['pending', 'accepted', 'implemented', 'rejected'],
  priority: ['high', 'medium', 'low'],
};

/** A team's `agent-inbox.json`, from the proposals that the caller may see. Undefined if there is none. */
export function renderAgentInbox(orgId: string, proposals: InboxProposal[], publicUrl: string): string | undefined {
  if (proposals.length === 0) return undefined;
  const document = {
    version: '1',
    description: `Proposals that ${orgId} has made to other teams, and those made to it.`,
    updated_at: proposals.reduce((latest, { updated_at }) => (updated_at > latest ? updated_at : latest), ''),
    _generated_from: `${publicUrl}/v1/domains/${orgId}/proposals`,
    proposal_schema: PROPOSAL_SCHEMA,
    proposals: proposals.toSorted(newestProposalFirst).map(toItem),
  };
  return `${JSON.stringify(document)}\n`;
}

type Dated = Pick<InboxProposal, 'id' | 'created_at'>;

export function newestProposalFirst(a: Dated, b: Dated): number {
  const [left, right] = a.created_at === b.created_at ? [a.id, b.id] : [a.created_at, b.created_at];
  return left === right ? 0 : left < right ? 1 : -1;
}

function toItem(proposal: InboxProposal): object {
  const { id, from, to, status, summary, priority, accepted_at, implemented_at, links, capability } = proposal;
  return {
    id,
    from,
    to,
    status,
    date: proposal.created_at.slice(0, 10),
    summary,
    priority,
    accepted_at,
    accepted_by: accepted_at && to,
    implemented_at,
    links,
    capability,
    withdrawn: proposal.withdrawn,
  };
}
