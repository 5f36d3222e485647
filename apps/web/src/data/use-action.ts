import { useRef, useState } from 'preact/hooks';
import type { FrontdeskClient } from '#client';
import { useSession } from '../session/session.js';

export interface Action {
  /** Never rejects: a failure becomes `error`. A second call while one runs is ignored. */
  run(write: (client: FrontdeskClient) => Promise<unknown>): Promise<void>;
  isBusy: boolean;
  error?: unknown;
}

/** The state of a write that a button or a form sets off. */
export function useAction(): Action {
  const { client } = useSession();
  const [state, setState] = useState<Omit<Action, 'run'>>({ isBusy: false });
  const isRunning = useRef(false);
  async function run(write: (client: FrontdeskClient) => Promise<unknown>): Promise<void> {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    try {
      await write(client);
      setState({ isBusy: false });
    } catch (error) {
      setState({ isBusy: false, error });
    } finally {
      isRunning.current = false;
    }
  }
  return { ...state, run };
}
