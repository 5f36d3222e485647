import { type ComponentChildren, createContext, type VNode } from 'preact';
import { useContext, useEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { ChangeEvent, FrontdeskClient } from '#client';
import { useSession } from '../session/session.js';

/** With no event, anything may have changed: the stream has just opened, or the network is back. */
type Listener = (event?: ChangeEvent) => void;

const RETRY_MS = 5000;
const LiveContext = createContext({ listeners: new Set<Listener>(), isConnected: false });

/** One stream of changes for the whole page. */
export function LiveProvider({ children }: { children: ComponentChildren }): VNode {
  const { client } = useSession();
  const [listeners] = useState(() => new Set<Listener>());
  const [isConnected, setConnected] = useState(false);
  // A browser allows six connections to a host across all its tabs, so a hidden tab closes its stream.
  const isVisible = useIsVisible();

  useEffect(() => {
    if (!isVisible) return undefined;
    const stop = new AbortController();
    const announce: Listener = (event) => listeners.forEach((listener) => listener(event));
    void follow(client, stop.signal, announce, setConnected);
    addEventListener('online', () => announce(), { signal: stop.signal });
    return () => stop.abort();
  }, [client, isVisible]);

  const value = useMemo(() => ({ listeners, isConnected }), [isConnected]);
  return <LiveContext.Provider value={value}>{children}</LiveContext.Provider>;
}

export function useChanges(listener: Listener): void {
  const { listeners } = useContext(LiveContext);
  const latest = useRef(listener);
  latest.current = listener;
  useEffect(() => {
    const relay: Listener = (event) => latest.current(event);
    listeners.add(relay);
    return () => listeners.delete(relay);
  }, []);
}

/** For a load's `live`: the changes of one domain, or only those of one type. */
export function changesOf(orgId: string | undefined, type?: ChangeEvent['type']): (event: ChangeEvent) => boolean {
  return (event) => event.data.org_id === orgId && (type === undefined || event.type === type);
}

export function useIsLive(): boolean {
  return useContext(LiveContext).isConnected;
}

async function follow(
  client: FrontdeskClient,
  signal: AbortSignal,
  announce: Listener,
  setConnected: (isConnected: boolean) => void,
): Promise<void> {
  const onRetry = (): void => setConnected(false);
  const onOpen = (): void => {
    setConnected(true);
    announce();
  };
  while (!signal.aborted) {
    try {
      for await (const event of client.changes.watch({ signal, onOpen, onRetry })) announce(event);
    } catch {
      // The client gives up on a refusal or a first failure, but a page stays open for days.
      onRetry();
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
    }
  }
}

function useIsVisible(): boolean {
  const [isVisible, setVisible] = useState(!document.hidden);
  useEffect(() => {
    const update = (): void => setVisible(!document.hidden);
    document.addEventListener('visibilitychange', update);
    return () => document.removeEventListener('visibilitychange', update);
  }, []);
  return isVisible;
}
