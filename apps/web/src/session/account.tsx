import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import { signInPath } from '../paths.js';
import { useSession } from './session.js';

/** The header's corner that says who is signed in. */
export function Account(): VNode {
  const { caller, signOut } = useSession();
  if (!caller) {
    return (
      <Link class="button small" href={signInPath()}>
        Sign in
      </Link>
    );
  }
  return (
    <button class="button small" onClick={signOut}>
      Sign out
    </button>
  );
}
