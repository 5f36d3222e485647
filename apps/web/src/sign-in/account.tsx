import type { VNode } from 'preact';
import { Link, useLocation } from 'wouter-preact';
import { useParameters } from '../data/use-parameters.js';
import { signInPath, withQuery } from '../paths.js';
import { useSession } from '../session/session.js';
import { Icon } from '../ui/icon.js';
import { Notice } from '../ui/states.js';
import { tokenNameIn } from '../ui/words.js';

/** The header's corner that says who is signed in. */
export function Account(): VNode {
  const { caller, name, signOut } = useSession();
  const href = useSignInPath();
  if (!caller) {
    return (
      <Link class="button small" href={href}>
        Sign in
      </Link>
    );
  }
  // The browser sends a certificate with every request, so there is no signing out of one.
  const hasToken = caller.credentials.some(({ type }) => type !== 'certificate');
  return (
    <>
      <Link class="button small plain account" href={href} title={caller.id}>
        <Icon name="person" />
        <span class="visually-hidden">Signed in as </span>
        <span class="account-name">{name ?? shortName(caller.id)}</span>
      </Link>
      {hasToken && (
        <button class="button small" onClick={signOut}>
          Sign out
        </button>
      )}
    </>
  );
}

/** Says above any page that a sign-in has ended. */
export function SessionNotice(): VNode | null {
  const { notice, dismissNotice } = useSession();
  const href = useSignInPath();
  if (!notice) return null;
  return (
    <Notice tone="warn">
      <div class="row spread">
        <p>
          {notice} <Link href={href}>Sign in again</Link> to see more than what is public.
        </p>
        <button class="button small" onClick={dismissNotice}>
          Dismiss
        </button>
      </div>
    </Notice>
  );
}

/**
 * The sign-in path for the current address. It subscribes to the location, since its users are drawn outside the
 * routes.
 */
function useSignInPath(): string {
  const [path] = useLocation();
  const { next } = useParameters().values;
  return path === '/sign-in' ? withQuery(path, { next }) : signInPath();
}

/** An id is `token:NAME#ID`, `cert:NAME` or `ISSUER#SUBJECT`. */
function shortName(id: string): string {
  return tokenNameIn(id) ?? id.replace(/^(?:cert:|https?:[^#]*#)/, '');
}
