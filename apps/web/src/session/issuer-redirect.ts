import type { LoginOption } from '#client';
import { REGISTRY_URL } from '../paths.js';
import type { Authorization } from './issuer.js';
import { TabValue } from './tab-storage.js';
import type { Tokens } from './tokens.js';

const visit = new TabValue<{ authorization: Authorization; next: string }>('frontdesk.sign-in');

/** PKCE needs a digest, which browsers offer only on HTTPS and loopback. */
export function canVisitIssuer(): boolean {
  return crypto.subtle !== undefined;
}

/** Sends the browser to the issuer, which sends it back to the sign-in page. */
export async function visitIssuer(option: LoginOption, next: string): Promise<void> {
  const { authorize } = await import('./issuer.js');
  const { page, authorization } = await authorize(option, `${REGISTRY_URL}/sign-in`);
  if (visit.write({ authorization, next })) return location.assign(page);
  visit.forget();
  throw new Error('Signing in at the issuer needs storage, which this browser forbids here. Allow it, or use a token.');
}

/** Ends the visit, so that no answer can be used twice. */
export function returnFromIssuer(answer: URLSearchParams): { next?: string; redeem(): Promise<Tokens> } {
  const started = visit.read();
  visit.forget();
  return {
    next: started?.next,
    async redeem() {
      if (!started) throw new Error('That sign-in was not started in this tab, or is over. Sign in again.');
      return (await import('./issuer.js')).redeem(started.authorization, answer);
    },
  };
}

export function forgetVisit(): void {
  visit.forget();
}
