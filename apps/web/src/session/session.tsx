import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { SessionStore, type SessionState } from './session-store.js';
import type { Tokens } from './tokens.js';

export interface Session extends SessionState {
  /** Rejects if the registry refuses the token. */
  signIn(tokens: Tokens): Promise<void>;
  signOut(): void;
  dismissNotice(): void;
}

const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  return useContext(SessionContext)!;
}

export function SessionProvider({ children }: { children: ComponentChildren }): VNode {
  const [store] = useState(() => new SessionStore());
  const [state, setState] = useState(store.state);
  useLayoutEffect(() => {
    store.onChange = setState;
    const onShow = (): void => (store.isOutdated() ? location.reload() : undefined);
    addEventListener('pageshow', onShow);
    return () => removeEventListener('pageshow', onShow);
  }, []);

  const session = useMemo<Session>(
    () => ({
      ...state,
      signIn: (tokens) => store.signIn(tokens),
      signOut: () => store.signOut(),
      dismissNotice: () => store.dismissNotice(),
    }),
    [state],
  );
  return <SessionContext.Provider value={session}>{children}</SessionContext.Provider>;
}
