import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useEffect, useState } from 'preact/hooks';
import { FrontdeskClient, type Whoami } from '#client';
import { REGISTRY_URL } from '../paths.js';

export interface Session {
  client: FrontdeskClient;
  /** Absent for an anonymous visitor. */
  caller?: Whoami;
  /** Rejects if the registry refuses the token. */
  signIn(token: string): Promise<void>;
  signOut(): void;
}

const KEY = 'frontdesk.token';
const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  return useContext(SessionContext)!;
}

export function SessionProvider({ children }: { children: ComponentChildren }): VNode | null {
  const [identity, setIdentity] = useState<Pick<Session, 'client' | 'caller'>>();
  async function signIn(token: string): Promise<void> {
    const client = new FrontdeskClient({ url: REGISTRY_URL, token });
    const caller = await client.whoami();
    sessionStorage.setItem(KEY, token);
    setIdentity({ client, caller });
  }
  function signOut(): void {
    sessionStorage.removeItem(KEY);
    setIdentity({ client: new FrontdeskClient({ url: REGISTRY_URL }) });
  }
  useEffect(() => {
    const token = sessionStorage.getItem(KEY);
    if (token) signIn(token).catch(signOut);
    else signOut();
  }, []);
  if (!identity) return null;
  return <SessionContext.Provider value={{ ...identity, signIn, signOut }}>{children}</SessionContext.Provider>;
}
