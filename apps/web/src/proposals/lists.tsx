import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { ProposalStatus } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { teamPath } from '../paths.js';
import { Badge } from '../ui/badges.js';
import { Pager } from '../ui/pager.js';
import { Empty, Loaded } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { counted } from '../ui/words.js';
import { involves, otherParty } from './parties.js';
import { ProposalBadge } from './status.js';

const limit = 25;

interface ListProps {
  orgId: string;
  isMember: boolean;
}

export function ProposalList({
  orgId,
  isMember,
  direction,
  status,
}: ListProps & { direction: 'sent' | 'received'; status?: ProposalStatus }): VNode {
  const { values, pathWith } = useParameters();
  const query = { direction, status, cursor: values.cursor, limit };
  const load = useLoad(
    ({ proposals }) => (isMember ? proposals.list(orgId, query) : proposals.listShared(orgId, query)),
    [orgId, query],
    {
      live: (event) => event.type === 'proposal.changed' && involves(event, orgId),
    },
  );
  const empty = status ? (
    <Empty title={`No ${status} proposals here`}>
      <Link href={pathWith({ status: undefined })}>Show every status</Link>.
    </Empty>
  ) : (
    <Empty title={`No ${isMember ? '' : 'shared '}proposals ${direction}`}>
      A proposal asks another team for something, such as a new tool. Its members send one from this page, or with{' '}
      <code>frontdesk propose</code>.
    </Empty>
  );
  return (
    <Loaded load={load}>
      {({ proposals, next_cursor }) => (
        <>
          {proposals.length === 0 ? (
            empty
          ) : (
            <ul class="list" aria-label="Proposals">
              {proposals.map((proposal) => (
                <li key={proposal.id} class="exchange">
                  <Link href={teamPath(orgId, 'proposals', proposal.id)}>{proposal.summary}</Link>
                  <ProposalBadge proposal={proposal} />
                  <p class="muted small">
                    {direction === 'sent' ? 'To' : 'From'} {otherParty(proposal, orgId)},{' '}
                    <Time at={proposal.created_at} />
                    {proposal.priority !== 'medium' && ` · ${proposal.priority} priority`}
                    {proposal.shared && ' · shared'}
                  </p>
                </li>
              ))}
            </ul>
          )}
          <Pager next={next_cursor} />
        </>
      )}
    </Loaded>
  );
}

export function ConversationList({ orgId, isMember }: ListProps): VNode {
  const query = { is_proposal: false, cursor: useParameters().values.cursor, limit };
  const load = useLoad(
    ({ conversations }) =>
      isMember ? conversations.list(orgId, query) : conversations.list(undefined, { ...query, org_id: orgId }),
    [orgId, query],
    { live: (event) => involves(event, orgId) },
  );
  return (
    <Loaded load={load}>
      {({ conversations, next_cursor }) => (
        <>
          {conversations.length === 0 ? (
            <Empty title={`No ${isMember ? '' : 'shared '}conversations`}>
              A team's members write to another team from this page, or with <code>frontdesk message send</code>.
            </Empty>
          ) : (
            <ul class="list" aria-label="Conversations">
              {conversations.map((conversation) => (
                <li key={conversation.id} class="exchange">
                  <Link href={teamPath(orgId, 'proposals', conversation.id)}>{conversation.session_id}</Link>
                  <Badge>{counted(conversation.turns, 'message')}</Badge>
                  <p class="muted small">
                    With {otherParty(conversation, orgId)}, <Time at={conversation.updated_at} />
                    {conversation.shared && ' · shared'}
                  </p>
                </li>
              ))}
            </ul>
          )}
          <Pager next={next_cursor} />
        </>
      )}
    </Loaded>
  );
}
