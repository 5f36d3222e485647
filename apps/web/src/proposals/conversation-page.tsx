import type { VNode } from 'preact';
import { Link, useLocation } from 'wouter-preact';
import type { ConversationPage as Page, ConversationSummary, FrontdeskClient, ProposalDetail } from '#client';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { capabilityPath, teamPath } from '../paths.js';
import { useSession } from '../session/session.js';
import { Facts } from '../ui/facts.js';
import { OutsideLink } from '../ui/outside-link.js';
import { Section } from '../ui/page.js';
import { Pager } from '../ui/pager.js';
import { Loaded } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { MoveButtons, ShareButton } from './actions.js';
import { partyOf } from './parties.js';
import { ProposalBadge } from './status.js';
import { Message, ReplyForm } from './thread.js';

const PAGE_SIZE = 100;
/** How many earlier messages stay in view when a reply lands beyond the page. */
const LEAD_IN = 5;

type Thread = Page & { proposal?: ProposalDetail };

/** A conversation, under its proposal if it has one. The two have the same id. */
export function ConversationPage({ orgId, id }: { orgId: string; id: string }): VNode {
  const { cursor } = useParameters().values;
  async function read({ conversations, proposals }: FrontdeskClient): Promise<Thread> {
    const page = await conversations.get(undefined, id, { cursor, limit: PAGE_SIZE });
    return { ...page, proposal: page.conversation.is_proposal ? await proposals.get(undefined, id) : undefined };
  }
  // Each move of a proposal is a turn of its conversation too.
  const load = useLoad(read, [id, cursor], { live: ({ data }) => 'conversation' in data && data.conversation === id });
  return (
    <Loaded load={load}>{(thread) => <Conversation orgId={orgId} thread={thread} onChange={load.reload} />}</Loaded>
  );
}

function Conversation({ orgId, thread, onChange }: { orgId: string; thread: Thread; onChange: () => void }): VNode {
  const { conversation, proposal, messages, next_cursor } = thread;
  const party = partyOf(useSession().caller, conversation, orgId);
  const { values, pathWith } = useParameters();
  const [, navigate] = useLocation();
  function onSent(turn: number): void {
    if (turn > Number(values.cursor ?? 0) + PAGE_SIZE) navigate(pathWith({ cursor: String(turn - 1 - LEAD_IN) }));
    else onChange();
  }
  return (
    <div class="with-sidebar">
      <Section
        title={proposal?.summary ?? conversation.session_id}
        aside={proposal && party && <MoveButtons proposal={proposal} party={party} onChange={onChange} />}
      >
        <ol class="list" aria-label="Messages" aria-live="polite">
          {messages.map((message) => (
            <Message
              key={message.turn}
              proposal={proposal}
              // The first turn is the proposal, whose other fields are in the sidebar.
              message={
                proposal && message.turn === 1 ? { ...message, payload: proposal.body ?? proposal.summary } : message
              }
            />
          ))}
        </ol>
        <Pager next={next_cursor} />
        {party && <ReplyForm conversation={conversation} party={party} onSent={onSent} />}
      </Section>
      <aside class="card stack" aria-label="About this conversation">
        <About conversation={conversation} proposal={proposal} />
        {party && (
          <div>
            <ShareButton conversation={conversation} party={party} onChange={onChange} />
          </div>
        )}
      </aside>
    </div>
  );
}

function About({ conversation, proposal }: { conversation: ConversationSummary; proposal?: ProposalDetail }): VNode {
  const { from, to, created_at, shared, shared_by } = conversation;
  const { capability, status, links = {} } = proposal ?? {};
  const readers = shared ? 'Whoever can see both teams.' : 'The two teams and admins.';
  return (
    <Facts
      of={{
        Status: proposal && <ProposalBadge proposal={proposal} />,
        Priority: proposal?.priority,
        From: <Link href={teamPath(from)}>{from}</Link>,
        To: <Link href={teamPath(to)}>{to}</Link>,
        Sent: <Time at={created_at} />,
        'Asks for': capability && (
          <code>
            {status === 'implemented' ? <Link href={capabilityPath(capability)}>{capability}</Link> : capability}
          </code>
        ),
        Links: Object.keys(links).length > 0 && (
          <>
            {Object.entries(links).map(([name, href]) => (
              <p key={name}>
                <span>{name}</span>: <OutsideLink href={href} />
              </p>
            ))}
          </>
        ),
        'Who can read it':
          shared_by.length === 1 ? `${readers} So far only ${shared_by[0]} agrees to share it.` : readers,
      }}
    />
  );
}
