import type { VNode } from 'preact';
import type { EventType, FrontdeskClient, WebhookWithSecret } from '#client';
import { DialogButton } from '../ui/dialog-button.js';
import { Field, textIn } from '../ui/field.js';
import { wordsIn } from './form-values.js';
import { RightsFields, rightsIn } from './rights-fields.js';

/** A copy of the API's list, since importing that would bundle zod. `satisfies` keeps the two in step. */
export const EVENT_TYPES = Object.keys({
  'domain.published': true,
  'domain.retired': true,
  'entry.deprecated': true,
  'server.status': true,
  'server.drift': true,
  'dependency.deprecated': true,
  'dependency.removed': true,
  'dependency.down': true,
  'dependency.up': true,
  'proposal.changed': true,
  'conversation.changed': true,
  'approval.changed': true,
  'peer.status': true,
} satisfies Record<EventType, true>);

export function CreateWebhook({ onCreated }: { onCreated: (webhook: WebhookWithSecret) => void }): VNode {
  async function create(client: FrontdeskClient, form: FormData): Promise<void> {
    const types = form.getAll('types') as EventType[];
    const webhook = { url: textIn(form, 'url') ?? '', domains: wordsIn(form, 'domains'), ...rightsIn(form) };
    onCreated(await client.webhooks.create({ ...webhook, types: types.length > 0 ? types : undefined }));
  }
  return (
    <DialogButton label="New webhook" class="primary" title="Create a webhook" confirm="Create" submit={create}>
      <Field label="Receiver's URL">
        <input name="url" type="url" required />
      </Field>
      <fieldset class="admin-choices">
        <legend>
          Events <span class="muted small">Tick none to get all.</span>
        </legend>
        {EVENT_TYPES.map((type) => (
          <label key={type} class="admin-check">
            <input type="checkbox" name="types" value={type} />
            {type}
          </label>
        ))}
      </fieldset>
      <Field label="Domains" hint="Optional. Org ids with spaces between them; by default all.">
        <input name="domains" autocapitalize="off" />
      </Field>
      <RightsFields hint="It hears what a caller with these sees. With none, only what is public." />
    </DialogButton>
  );
}
