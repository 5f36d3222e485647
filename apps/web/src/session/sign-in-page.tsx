import type { VNode } from 'preact';
import { useLocation } from 'wouter-preact';
import { useAction } from '../data/use-action.js';
import { useParameters } from '../data/use-parameters.js';
import { Field, textIn } from '../ui/field.js';
import { PageHeading } from '../ui/page.js';
import { ActionFailure } from '../ui/states.js';
import { useSession } from './session.js';

export function SignInPage(): VNode {
  const { signIn } = useSession();
  const { next = '/' } = useParameters().values;
  const [, navigate] = useLocation();
  const { run, error } = useAction();
  function onSubmit(event: SubmitEvent): void {
    event.preventDefault();
    const token = textIn(new FormData(event.target as HTMLFormElement), 'token') ?? '';
    void run(() => signIn(token).then(() => navigate(next, { replace: true })));
  }
  return (
    <form class="stack" onSubmit={onSubmit}>
      <PageHeading title="Sign in" />
      <Field label="API token">
        <input name="token" type="password" required />
      </Field>
      <ActionFailure error={error} />
    </form>
  );
}
