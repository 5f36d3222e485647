import { useEffect, useState } from 'preact/hooks';

const PAUSE_MS = 120;

/** The value as of the last pause in typing, so that not every key costs a request. */
export function useSettled(value: string): string {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(value), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [value]);
  return settled;
}
