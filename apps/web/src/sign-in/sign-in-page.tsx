import type { VNode } from 'preact';
import { useLayoutEffect } from 'preact/hooks';
import { useLocation } from 'wouter-preact';
import { FrontdeskClient } from '#client';
import { useAction } from '../data/use-action.js';
import { useLoad } from '../data/use-load.js';
import { useParameters } from '../data/use-parameters.js';
import { REGISTRY_URL, withQuery } from '../paths.js';
import { returnFromIssuer } from '../session/issuer-redirect.js';
import { useSession } from '../session/session.js';
import type { Tokens } from '../session/tokens.js';
import { PageHeading } from '../ui/page.js';
import { ActionFailure, Loaded, Loading } from '../ui/states.js';
import { CallerCard } from './caller-card.js';
import { IssuerButtons } from './issuer-buttons.js';
import { nextPath } from './next-path.js';
import { TokenForm } from './token-form.js';

/** Shows who is signed in, offers the ways to sign in, and takes the issuer's answer. */
export function SignInPage(): VNode {
  const { caller, signIn } = useSession();
  const next = nextPath(useParameters().values.next);
  const [, navigate] = useLocation();
  // With no token, since one that cannot be renewed must not stand in the way of a new sign-in.
  const options = useLoad(() => new FrontdeskClient({ url: REGISTRY_URL }).logins.list(), []);
  const returning = useAction();

  async function enter(tokens: Tokens, path: string): Promise<void> {
    await signIn(tokens);
    navigate(path, { replace: true });
  }
  useLayoutEffect(() => {
    const answer = new URLSearchParams(location.search);
    if (!answer.has('code') && !answer.has('error')) return;
    const visit = returnFromIssuer(answer);
    // Before anything else, so that the code stays out of the history and of any copied link.
    navigate(withQuery('/sign-in', { next: visit.next }), { replace: true });
    void returning.run(async () => enter(await visit.redeem(), nextPath(visit.next)));
  }, []);

  return (
    <div class="sign-in">
      <PageHeading title={caller ? 'Your sign-in' : 'Sign in'}>
        {!caller && 'See internal entries, and act for your team.'} A sign-in lasts for this tab only.
      </PageHeading>
      {returning.isBusy ? (
        <Loading />
      ) : (
        <div class="stack">
          <ActionFailure error={returning.error} />
          {caller && <CallerCard caller={caller} />}
          {caller && <p class="muted">Or sign in as someone else:</p>}
          <Loaded load={options}>
            {({ logins }) => logins.length > 0 && <IssuerButtons logins={logins} next={next} />}
          </Loaded>
          <TokenForm signIn={(access) => enter({ access }, next)} />
        </div>
      )}
    </div>
  );
}
