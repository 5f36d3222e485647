import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Link } from 'wouter-preact';
import type { DomainDetail } from '#client';
import { idOf, referenceResolver } from '../ids.js';
import { capabilityPath } from '../paths.js';
import { GrowingList } from '../ui/growing-list.js';
import { Notice } from '../ui/states.js';
import type { Subject } from './capability-context.js';

export function References({ team, references }: { team: DomainDetail; references: string[] }): VNode {
  const resolve = useMemo(() => referenceResolver(team), [team]);
  return (
    <GrowingList class="link-list" items={references}>
      {(reference) => <Reference text={reference} id={resolve(reference)} />}
    </GrowingList>
  );
}

export function DeprecationNotice({ subject: { capability, team, entry, tool } }: { subject: Subject }): VNode | null {
  if (!capability.deprecated) return null;
  const { reason, date } = capability.deprecated;
  // A tool names another of its server's. Anything else can only point to what replaces its whole entry.
  const sibling = tool?.deprecated?.replacement;
  const replacement = sibling ?? entry?.deprecated?.replacement;
  const id = sibling
    ? idOf('tool', team.org_id, entry!.name, sibling)
    : replacement && referenceResolver(team)(replacement);
  return (
    <Notice tone="warn">
      <p>
        <strong>Deprecated{date && ` as of ${date}`}.</strong> {reason}
      </p>
      {replacement && (
        <p>
          Use <Reference text={replacement} id={id} /> instead.
        </p>
      )}
    </Notice>
  );
}

function Reference({ text, id }: { text: string; id?: string }): VNode {
  return id ? <Link href={capabilityPath(id)}>{text}</Link> : <span>{text}</span>;
}
