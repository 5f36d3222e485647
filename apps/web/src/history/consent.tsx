import type { ComponentChildren, VNode } from 'preact';
import { Link } from 'wouter-preact';
import type { Stranded } from '#client';
import { teamPath } from '../paths.js';
import { Notice } from '../ui/states.js';
import { counted } from '../ui/words.js';
import type { Change } from './changes.js';

const NAMED_DEPENDENTS = 20;

/** Who would lose something that they require. */
export function StrandedNotice({ stranded }: { stranded: Stranded[] }): VNode | null {
  if (stranded.length === 0) return null;
  return (
    <Notice tone="warn">
      <strong>Other teams require what this removes.</strong>
      <ul>
        {stranded.slice(0, NAMED_DEPENDENTS).map(({ requires, org_id, entry }, at) => (
          <li key={at}>
            <code>{requires}</code> is required by{' '}
            {org_id ? (
              <>
                <code>{entry}</code> of <Link href={teamPath(org_id)}>{org_id}</Link>
              </>
            ) : (
              'an entry that you cannot see'
            )}
          </li>
        ))}
        {stranded.length > NAMED_DEPENDENTS && <li>and {counted(stranded.length - NAMED_DEPENDENTS, 'other')}</li>}
      </ul>
    </Notice>
  );
}

/** Boxes that must be ticked before a form does harm. The one for dependents is the form's `allow_breaking`. */
export function Consents({ changes, stranded }: { changes: Change[]; stranded: Stranded[] }): VNode {
  const breaking = changes.filter((change) => change.breaking).length;
  return (
    <>
      {breaking > 0 && <Consent name="read_breaking">I accept {counted(breaking, 'breaking change')}.</Consent>}
      <StrandedNotice stranded={stranded} />
      {stranded.length > 0 && <Consent name="allow_breaking">Go ahead, although this breaks other teams.</Consent>}
    </>
  );
}

function Consent({ name, children }: { name: string; children: ComponentChildren }): VNode {
  return (
    <label class="tick">
      <input type="checkbox" name={name} required />
      <span>{children}</span>
    </label>
  );
}
