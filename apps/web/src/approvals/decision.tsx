import type { VNode } from 'preact';
import { type ApprovalDetail, type FrontdeskClient, ProblemError } from '#client';
import { ChangeCount } from '../history/change-list.js';
import { Consents } from '../history/consent.js';
import { useSession } from '../session/session.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Field, textIn } from '../ui/field.js';
import { Notice } from '../ui/states.js';

/** Approves or rejects a pending request. `onChange` reloads it. */
export function Decision({ approval, onChange }: { approval: ApprovalDetail; onChange: () => void }): VNode {
  const { caller } = useSession();
  const { org_id, id, digest, requester, changes = [], stranded = [] } = approval;

  async function approve(client: FrontdeskClient, form: FormData): Promise<void> {
    try {
      await client.approvals.approve(org_id, id, { digest, allow_breaking: form.has('allow_breaking') });
    } catch (error) {
      if (!(error instanceof ProblemError && error.code === 'requires_stranded')) throw error;
      throw new Error('Another team has come to require what this removes. Tick the box to approve it anyway.', {
        cause: error,
      });
    } finally {
      onChange();
    }
  }

  if (caller?.id === requester) {
    return <Notice>You asked for this, so another publisher must decide. Send them this page's address.</Notice>;
  }
  return (
    <div class="row">
      <DialogButton
        label="Approve"
        class="primary"
        title="Approve this change"
        confirm="Approve and publish"
        submit={approve}
      >
        <p>It goes live at once. Your approval holds only for the content on this page, which has this digest:</p>
        <code class="muted">{digest}</code>
        <ChangeCount changes={changes} />
        <Consents changes={changes} stranded={stranded} />
      </DialogButton>
      <DialogButton
        label="Reject"
        class=""
        title="Reject this change"
        confirm="Reject"
        isDangerous
        submit={(client, form) =>
          client.approvals.reject(org_id, id, { reason: textIn(form, 'reason') }).finally(onChange)
        }
      >
        <p>The live revision stays as it is.</p>
        <Field label="Reason" hint="Optional. The whole team can read it.">
          <input name="reason" maxLength={200} />
        </Field>
      </DialogButton>
    </div>
  );
}
