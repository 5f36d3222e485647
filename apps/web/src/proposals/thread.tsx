import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { ConversationSummary, InteragentMessage, ProposalSummary } from '#client';
import { useAction } from '../data/use-action.js';
import { Badge } from '../ui/badges.js';
import { CodeBlock } from '../ui/code-block.js';
import { Disclosure } from '../ui/disclosure.js';
import { Field, textIn } from '../ui/field.js';
import { ActionFailure, Notice } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { summarizeMessage, textMessage } from './messages.js';
import { otherParty } from './parties.js';

export function Message({ message, proposal }: { message: InteragentMessage; proposal?: ProposalSummary }): VNode {
  const { turn, from, timestamp, message_type } = message;
  const { move, text, details } = summarizeMessage(message, proposal);
  return (
    <li class="message">
      <p class="row">
        <span>
          <strong>{from.agent_id}</strong> {move}
        </span>{' '}
        {!move && message_type !== 'message' && <Badge>{message_type}</Badge>}{' '}
        <span class="muted small">
          <Time at={timestamp} />
        </span>
      </p>
      {text && <p class="as-written">{text}</p>}
      {details && (
        <Disclosure summary="Its data" startsOpen={!text}>
          {() => <CodeBlock label={`Data of message ${turn}`} code={JSON.stringify(details, undefined, 2)} />}
        </Disclosure>
      )}
    </li>
  );
}

interface ReplyProps {
  conversation: ConversationSummary;
  party: string;
  onSent: (turn: number) => void;
}

export function ReplyForm({ conversation, party, onSent }: ReplyProps): VNode {
  const { run, isBusy, error } = useAction();
  const [isRepeat, setRepeat] = useState(false);
  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    const form = event.target as HTMLFormElement;
    void run(async (client) => {
      const reply = textMessage(
        otherParty(conversation, party),
        conversation.session_id,
        textIn(new FormData(form), 'text'),
      );
      const { message, created } = await client.conversations.send(party, reply);
      form.reset();
      setRepeat(!created);
      onSent(message.turn);
    });
  }
  return (
    <form class="stack" onSubmit={onSubmit}>
      <Field
        label={`Reply as ${party}`}
        hint={conversation.shared && 'This conversation is shared, so others can read your reply.'}
      >
        <textarea name="text" rows={3} required maxLength={10_000} />
      </Field>
      <ActionFailure error={error} />
      {isRepeat && <Notice>That was already your last message, so it was not sent again.</Notice>}
      <p class="row end">
        <button class="button primary" aria-disabled={isBusy}>
          Send
        </button>
      </p>
    </form>
  );
}
