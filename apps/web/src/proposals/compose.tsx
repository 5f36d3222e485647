import type { VNode } from 'preact';
import { useLocation } from 'wouter-preact';
import { type FrontdeskClient, type ProposalSummary, ProblemError } from '#client';
import { teamPath } from '../paths.js';
import { speaksFor } from '../session/rights.js';
import { useSession } from '../session/session.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Field, textIn } from '../ui/field.js';
import { textMessage } from './messages.js';
import { ownDomains } from './parties.js';

/** Writes from the page's domain if the caller speaks for it, and otherwise to it, from one of the caller's domains. */
export function Compose({ orgId, isProposal }: { orgId: string; isProposal: boolean }): VNode | null {
  const { caller } = useSession();
  const [, navigate] = useLocation();
  const isMember = speaksFor(caller, orgId);
  const senders = ownDomains(caller);
  if (!isMember && senders.length === 0) return null;

  async function submit(client: FrontdeskClient, form: FormData): Promise<void> {
    const [from, to] = isMember ? [orgId, textIn(form, 'team') ?? ''] : [textIn(form, 'team') ?? '', orgId];
    try {
      navigate(teamPath(from, 'proposals', await (isProposal ? propose : begin)(client, from, to, form)));
    } catch (error) {
      if (!(error instanceof ProblemError && error.code === 'domain_not_found' && isMember)) throw error;
      throw new Error(`No team that you can see is named "${to}". Check its name in the catalog.`, { cause: error });
    }
  }

  const title = isProposal ? 'New proposal' : 'New conversation';
  return (
    <DialogButton
      label={title}
      class="primary"
      title={`${title} ${isMember ? 'from' : 'to'} ${orgId}`}
      confirm="Send"
      submit={submit}
    >
      {isMember ? (
        <Field label="To" hint="The team's name in the catalog.">
          <input name="team" required maxLength={200} autocapitalize="none" spellcheck={false} />
        </Field>
      ) : (
        <Field label="From">
          <select name="team">
            {senders.map((sender) => (
              <option key={sender}>{sender}</option>
            ))}
          </select>
        </Field>
      )}
      <Field label={isProposal ? 'Summary' : 'Subject'}>
        <input name="subject" required maxLength={200} />
      </Field>
      <Field label={isProposal ? 'Details' : 'Message'}>
        <textarea name="text" rows={4} required={!isProposal} maxLength={10_000} />
      </Field>
      {isProposal && (
        <>
          <Field label="Priority">
            <select name="priority">
              <option>medium</option>
              <option>high</option>
              <option>low</option>
            </select>
          </Field>
          <Field label="Capability" hint="Optional. Once they publish this id, the proposal counts as implemented.">
            <input
              name="capability"
              maxLength={500}
              placeholder="tool:TEAM/SERVER/NAME"
              autocapitalize="none"
              spellcheck={false}
            />
          </Field>
        </>
      )}
    </DialogButton>
  );
}

async function propose(client: FrontdeskClient, from: string, to: string, form: FormData): Promise<string> {
  const { proposal } = await client.proposals.create(from, {
    to,
    summary: textIn(form, 'subject') ?? '',
    body: textIn(form, 'text'),
    priority: textIn(form, 'priority') as ProposalSummary['priority'],
    capability: textIn(form, 'capability'),
  });
  return proposal.id;
}

async function begin(client: FrontdeskClient, from: string, to: string, form: FormData): Promise<string> {
  const message = textMessage(to, textIn(form, 'subject') ?? '', textIn(form, 'text'));
  return (await client.conversations.send(from, message)).conversation_id;
}
