import type { LoginOption } from '#client';
import { REGISTRY_URL } from '../paths.js';
import type { Authorization } from './issuer.js';
import { TabValue } from './tab-storage.js';
import type { Tokens } from './tokens.js';

const pending = new TabValue<{ authorization: Authorization; next: string }>('frontdesk.sign-in');

/** PKCE needs a digest, which browsers offer only on HTTPS and loopback. */
export function canRedirectToIssuer(): boolean {
  return crypto.subtle !== undefined;
}

/** Sends the browser to the issuer, which sends it back to the sign-in page. */
export async function redirectToIssuer(option: LoginOption, next: string): Promise<void> {
  const { authorize } = await import('./issuer.js');
  const { page, authorization } = await authorize(option, `${REGISTRY_URL}/sign-in`);
  if (pending.write({ authorization, next })) return location.assign(page);
  pending.forget();
  throw new Error('Signing in at the issuer needs storage, which this browser forbids here. Allow it, or use a token.');
}

/** Takes the pending sign-in out of storage, so that no answer can be used twice. */
export function returnFromIssuer(answer: URLSearchParams): { next?: string; redeem(): Promise<Tokens> } {
  const started = pending.read();
  pending.forget();
  return {
    next: started?.next,
    async redeem() {
      if (!started) throw new Error('That sign-in was not started in this tab, or is over. Sign in again.');
      return (await import('./issuer.js')).redeem(started.authorization, answer);
    },
  };
}

export function forgetRedirect(): void {
  pending.forget();
}
