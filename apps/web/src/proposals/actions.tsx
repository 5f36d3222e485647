import type { VNode } from 'preact';
import type { ConversationSummary, ProposalSummary } from '#client';
import { DialogButton } from '../ui/dialog-button.js';
import { Field, textIn } from '../ui/field.js';
import { movesFor, otherParty } from './parties.js';

interface ActionProps {
  party: string;
  /** Called after a refusal too, which mostly means that the other team acted first. */
  onChange: () => void;
}

export function MoveButtons({ proposal, party, onChange }: ActionProps & { proposal: ProposalSummary }): VNode {
  return (
    <div class="row">
      {movesFor(proposal, party).map(({ status, label, effect }) => (
        <DialogButton
          key={status}
          label={label}
          class={status === 'rejected' ? 'small' : 'small primary'}
          title={`${label}, for ${party}`}
          confirm={label}
          isDangerous={status === 'rejected'}
          submit={(client, form) =>
            client.proposals.update(party, proposal.id, { status, note: textIn(form, 'note') }).finally(onChange)
          }
        >
          <p>{effect}</p>
          <Field label="Note" hint="Optional. It becomes part of the conversation.">
            <textarea name="note" rows={3} maxLength={10_000} />
          </Field>
        </DialogButton>
      ))}
    </div>
  );
}

export function ShareButton({
  conversation,
  party,
  onChange,
}: ActionProps & { conversation: ConversationSummary }): VNode {
  const share = !conversation.shared_by.includes(party);
  const label = share ? 'Agree to share' : 'Withdraw consent';
  return (
    // The key closes an open dialog if a colleague decides first, or its button would come to do the opposite.
    <DialogButton
      key={label}
      label={label}
      title={`${label}, for ${party}`}
      confirm={label}
      submit={(client) => client.conversations.share(party, conversation.id, share).finally(onChange)}
    >
      <p>
        {share
          ? `Once ${otherParty(conversation, party)} agrees too, whoever can see both teams can read all of this, later messages included. Either team can end that.`
          : 'Only the two teams and admins will be able to read this.'}
      </p>
    </DialogButton>
  );
}
