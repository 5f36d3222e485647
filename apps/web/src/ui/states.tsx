import type { ComponentChildren, VNode } from 'preact';
import { Link } from 'wouter-preact';
import { ProblemError, UnreachableError } from '#client';
import type { Load } from '../data/use-load.js';
import { signInPath } from '../paths.js';
import { useSession } from '../session/session.js';

/** Shows a load as waiting, failed or done. A failed refresh keeps the last value under a notice. */
export function Loaded<T>({ load, children }: { load: Load<T>; children: (value: T) => ComponentChildren }): VNode {
  const { value, error, reload } = load;
  if (value === undefined) return error ? <Failure error={error} retry={reload} /> : <Loading />;
  return (
    <>
      {error !== undefined && <Notice tone="warn">This may be out of date. {messageOf(error)}</Notice>}
      {children(value)}
    </>
  );
}

export function Loading(): VNode {
  return (
    <div class="loading" role="status" aria-busy="true">
      <span class="visually-hidden">Loading</span>
      <i />
      <i />
      <i />
    </div>
  );
}

/** `children` say what to do next. */
export function Empty({ title, children }: { title: string; children?: ComponentChildren }): VNode {
  return (
    <div class="empty">
      <p class="empty-title">{title}</p>
      {children && <div class="muted">{children}</div>}
    </div>
  );
}

export function Notice({ tone, children }: { tone?: 'good' | 'warn' | 'bad'; children: ComponentChildren }): VNode {
  return (
    <div class={`notice ${tone ?? ''}`} role={tone === 'bad' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

/** Why a write failed, beside its button. */
export function ActionFailure({ error }: { error: unknown }): VNode | null {
  return error === undefined ? null : <Notice tone="bad">{messageOf(error)}</Notice>;
}

/** Why a read failed, in place of its content. */
export function Failure({ error, retry }: { error: unknown; retry: () => void }): VNode {
  const { caller } = useSession();
  const status = error instanceof ProblemError ? error.status : 0;
  const isHidden = status === 401 || status === 403 || status === 404;
  const [title, advice] = adviceFor(status, messageOf(error), caller !== undefined);
  return (
    <div class="empty" role="alert">
      <p class="empty-title">{title}</p>
      <p class="muted">{advice}</p>
      <p class="row">
        {isHidden && <SignInButton />}
        {isHidden || status === 400 ? (
          <Link class="button" href="/">
            Search the catalog
          </Link>
        ) : (
          <button class="button" onClick={retry}>
            Try again
          </button>
        )}
      </p>
    </div>
  );
}

export function SignInButton(): VNode {
  return (
    <Link class="button primary" href={signInPath()}>
      {useSession().caller ? 'Sign in as someone else' : 'Sign in'}
    </Link>
  );
}

function adviceFor(status: number, reason: string, isSignedIn: boolean): [title: string, advice: string] {
  // A sign-in that has ended never gets here, so a caller's 401 asks for a certificate or a token as well.
  if (status === 401 && isSignedIn) return ['Your sign-in is not enough for this', reason];
  if (status === 401) return ['Sign in to see this', 'It is not public.'];
  if (status === 403) return ['You lack the right to see this', `${reason} Ask an admin of this registry for it.`];
  if (status === 404) return ['Not found', 'Check the address. It may also have been removed, or be hidden from you.'];
  if (status === 400) return ['Something in this address is not valid', reason];
  return ['This could not be loaded', reason];
}

function messageOf(error: unknown): string {
  if (error instanceof UnreachableError) return 'The registry cannot be reached. Check your connection.';
  return error instanceof Error ? error.message : String(error);
}
