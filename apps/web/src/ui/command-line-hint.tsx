import type { VNode } from 'preact';
import { REGISTRY_URL } from '../paths.js';

export function CommandLineHint(): VNode {
  return (
    <p class="small muted">
      No <code>frontdesk</code> command? Download{' '}
      <a href={`${REGISTRY_URL}/downloads/frontdesk.mjs`} download>
        frontdesk.mjs
      </a>{' '}
      and run it as <code>node frontdesk.mjs</code>.
    </p>
  );
}
