import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import type { LoginOption } from '#client';
import { useAction } from '../data/use-action.js';
import { canRedirectToIssuer, redirectToIssuer } from '../session/issuer-redirect.js';
import { useSession } from '../session/session.js';
import { Field } from '../ui/field.js';
import { ActionFailure, Notice } from '../ui/states.js';

export function IssuerButtons({ logins, next }: { logins: LoginOption[]; next: string }): VNode {
  const { caller } = useSession();
  const { run, isBusy, error } = useAction();
  const [moreScopes, setMoreScopes] = useState('');
  function visit(option: LoginOption): void {
    const scopes = [...new Set([...option.scopes, ...(moreScopes.match(/\S+/g) ?? [])])];
    // Otherwise the issuer would answer at once with the same person.
    const isSwitching = caller?.credentials.some(({ type }) => type === 'oauth');
    const parameters = { ...(isSwitching && { prompt: 'login' }), ...option.parameters };
    void run(() => redirectToIssuer({ ...option, scopes, parameters }, next));
  }
  return (
    <section class="card stack">
      <h2>With your account</h2>
      {canRedirectToIssuer() ? (
        <>
          {logins.map((option, index) => (
            <button key={index} class="button primary" aria-disabled={isBusy} onClick={() => visit(option)}>
              Sign in at {nameOf(option, logins)}
            </button>
          ))}
          <ActionFailure error={error} />
          <details class="small">
            <summary class="muted">Ask for more scopes</summary>
            <Field label="More scopes" hint="Such as publish:payments, if your issuer gives it only on request.">
              <input value={moreScopes} onInput={(event) => setMoreScopes(event.currentTarget.value)} />
            </Field>
          </details>
        </>
      ) : (
        <Notice tone="warn">
          Signing in at the issuer needs HTTPS, and this page came over plain HTTP. Open it at its https address or on
          localhost, or use a token.
        </Notice>
      )}
    </section>
  );
}

/** The host, and the path too where two issuers share one. */
function nameOf({ issuer }: LoginOption, logins: LoginOption[]): string {
  const { host, pathname } = new URL(issuer);
  return logins.filter((other) => new URL(other.issuer).host === host).length > 1 ? host + pathname : host;
}
