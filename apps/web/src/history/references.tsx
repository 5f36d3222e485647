import type { VNode } from 'preact';
import { Link } from 'wouter-preact';
import { teamPath } from '../paths.js';
import { tokenNameIn } from '../ui/words.js';

const SHORT_HASH = 8;

/** A caller. An API token goes by its name, with the whole id on hover. */
export function Person({ id }: { id: string }): VNode {
  const name = tokenNameIn(id);
  return (
    <span title={id}>
      {name ?? id}
      {name && <span class="muted"> (token)</span>}
    </span>
  );
}

export function Commit({ id }: { id: string }): VNode {
  return <code title={id}>{/^[\da-f]{40,}$/.test(id) ? id.slice(0, SHORT_HASH) : id}</code>;
}

export function RevisionLink({ orgId, revision }: { orgId: string; revision: number }): VNode {
  return <Link href={teamPath(orgId, 'history', revision)}>revision {revision}</Link>;
}
