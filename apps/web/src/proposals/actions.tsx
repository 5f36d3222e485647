import type { VNode } from 'preact';
import type { ConversationSummary, ProposalSummary } from '#client';
import { DialogButton } from '../ui/dialog-button.js';
import { Field, textIn } from '../ui/field.js';
import { movesFor, otherSide } from './parties.js';

interface Acting {
  side: string;
  /** Also after a refusal, which mostly means that the other team acted first. */
  onChange: () => void;
}

export function MoveButtons({ proposal, side, onChange }: Acting & { proposal: ProposalSummary }): VNode {
  return (
    <div class="row">
      {movesFor(proposal, side).map(({ status, label, effect }) => (
        <DialogButton
          key={status}
          label={label}
          class={status === 'rejected' ? 'small' : 'small primary'}
          title={`${label}, for ${side}`}
          confirm={label}
          isDangerous={status === 'rejected'}
          submit={(client, form) =>
            client.proposals.update(side, proposal.id, { status, note: textIn(form, 'note') }).finally(onChange)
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

export function ShareButton({ conversation, side, onChange }: Acting & { conversation: ConversationSummary }): VNode {
  const share = !conversation.shared_by.includes(side);
  const label = share ? 'Agree to share' : 'Withdraw consent';
  return (
    // The key closes an open dialog if a colleague decides first, or its button would come to do the opposite.
    <DialogButton
      key={label}
      label={label}
      title={`${label}, for ${side}`}
      confirm={label}
      submit={(client) => client.conversations.share(side, conversation.id, share).finally(onChange)}
    >
      <p>
        {share
          ? `Once ${otherSide(conversation, side)} agrees too, whoever can see both teams can read all of this, later messages included. Either team can end that.`
          : 'Only the two teams and admins will be able to read this.'}
      </p>
    </DialogButton>
  );
}
