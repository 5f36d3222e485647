import type { VNode } from 'preact';
import { useAction } from '../data/use-action.js';
import { Field, submitted, textIn } from '../ui/field.js';
import { ActionFailure } from '../ui/states.js';

export function TokenForm({ signIn }: { signIn: (token: string) => Promise<void> }): VNode {
  const { run, isBusy, error } = useAction();
  function onSubmit(event: SubmitEvent): void {
    const token = textIn(submitted(event), 'token')?.replace(/^Bearer +/i, '');
    void run(() => (token ? signIn(token) : Promise.reject(new Error('Paste a token first.'))));
  }
  return (
    <form class="card stack" onSubmit={onSubmit}>
      <h2>With a token</h2>
      <Field label="API token">
        <input name="token" type="password" autocomplete="off" required />
      </Field>
      <ActionFailure error={error} />
      <button class="button" aria-disabled={isBusy}>
        Use this token
      </button>
      <p class="muted small">
        An admin can make you one, under Admin or with <code>frontdesk token create</code>. If you run this registry,
        the first is in <code>.frontdesk/admin-token</code>, or is what you set as <code>FRONTDESK_ADMIN_TOKEN</code>.
      </p>
    </form>
  );
}
