import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useLayoutEffect, useMemo, useState } from 'preact/hooks';
import { SessionKeeper, type SessionState } from './session-store.js';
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
  const [keeper] = useState(() => new SessionKeeper());
  const [state, setState] = useState(keeper.state);
  useLayoutEffect(() => {
    keeper.onChange = setState;
    const onShow = (): void => (keeper.isOutdated() ? location.reload() : undefined);
    addEventListener('pageshow', onShow);
    return () => removeEventListener('pageshow', onShow);
  }, []);

  const session = useMemo<Session>(
    () => ({
      ...state,
      signIn: (tokens) => keeper.signIn(tokens),
      signOut: () => keeper.signOut(),
      dismissNotice: () => keeper.dismissNotice(),
    }),
    [state],
  );
  return <SessionContext.Provider value={session}>{children}</SessionContext.Provider>;
}
