import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { useParameters } from './use-parameters.js';

const PAUSE_MS = 120;

export interface TypedParameter {
  text: string;
  type(text: string): void;
  /** Writes the text now, without waiting for a pause. */
  commit(): void;
}

/** A box's text, written to the address at each pause: not every key should cost a request, and Safari refuses that many. */
export function useTypedParameter(name: string): TypedParameter {
  const { values, replace } = useParameters();
  const [unwritten, setUnwritten] = useState<string>();
  function commit(): void {
    if (unwritten !== undefined) replace({ [name]: unwritten });
    setUnwritten(undefined);
  }
  // Another parameter may change during the pause.
  const latest = useRef(commit);
  latest.current = commit;
  useLayoutEffect(() => {
    if (unwritten === undefined) return undefined;
    const timer = setTimeout(() => latest.current(), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [unwritten]);
  return { text: unwritten ?? values[name] ?? '', type: setUnwritten, commit };
}
