import { setTimeout as sleep } from 'node:timers/promises';
import type { FrontdeskClient, SearchResults } from '#client';
import type { Output } from '../../shared/terminal/output.js';

const POLL_MS = 1000;

/** Shows a spinner on a terminal while the embedding model loads. If it never does, the registry logs why. */
export async function showModelProgress(output: Output, client: FrontdeskClient, signal: AbortSignal): Promise<void> {
  const search = (): Promise<SearchResults> => client.capabilities.search({ q: 'model', limit: 1 });
  try {
    if (!output.isWatched || !isLoading(await search())) return;
    const { mode } = await output.during('Fetching and loading the embedding model', async () => {
      for (;;) {
        await sleep(POLL_MS, undefined, { signal });
        const answer = await search();
        if (!isLoading(answer)) return answer;
      }
    });
    if (mode === 'hybrid') output.note('Search now finds by meaning too.');
  } catch {
    // The demo is stopping, or search is failing, which its own callers will be told.
  }
}

/** The notices for a model that is off or unavailable lack these words. */
function isLoading({ mode, notice }: SearchResults): boolean {
  return mode === 'lexical' && notice?.includes('for now') === true;
}
