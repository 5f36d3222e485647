import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { Link } from 'wouter-preact';
import type { DomainDetail } from '#client';
import { idOf, referenceResolver } from '../ids.js';
import { capabilityPath } from '../paths.js';
import { GrowingList } from '../ui/growing-list.js';
import { Notice } from '../ui/states.js';
import type { CapabilityContext } from './capability-context.js';

export function References({ domain, references }: { domain: DomainDetail; references: string[] }): VNode {
  const resolve = useMemo(() => referenceResolver(domain), [domain]);
  return (
    <GrowingList class="link-list" items={references}>
      {(reference) => <Reference text={reference} id={resolve(reference)} />}
    </GrowingList>
  );
}

export function DeprecationNotice({
  context: { capability, domain, entry, tool },
}: {
  context: CapabilityContext;
}): VNode | null {
  if (!capability.deprecated) return null;
  const { reason, date } = capability.deprecated;
  // A tool's replacement is another tool of the same server. Any other replacement is a whole entry.
  const sibling = tool?.deprecated?.replacement;
  const replacement = sibling ?? entry?.deprecated?.replacement;
  const id = sibling
    ? idOf('tool', domain.org_id, entry!.name, sibling)
    : replacement && referenceResolver(domain)(replacement);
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
