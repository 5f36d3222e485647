import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useLocation } from 'wouter-preact';
import { type FrontdeskClient, ProblemError, type Stranded } from '#client';
import { DialogButton } from '../ui/dialog-button.js';
import { counted } from '../ui/words.js';
import { adminPath } from './admin-path.js';

const STRANDED_SHOWN = 20;

/** Breaking other domains is offered only after the registry has refused it and named them. */
export function RetireDomain({ orgId }: { orgId: string }): VNode {
  const [, navigate] = useLocation();
  const [stranded, setStranded] = useState<Stranded[]>();
  async function retire(client: FrontdeskClient, form: FormData): Promise<void> {
    try {
      await client.domains.delete(orgId, { allow_breaking: form.has('allow_breaking') });
    } catch (error) {
      if (!(error instanceof ProblemError && error.problem.stranded)) throw error;
      setStranded(error.problem.stranded);
      throw new Error('Not retired, since other teams depend on it. Let them move first, or tick the box.', {
        cause: error,
      });
    }
    navigate(adminPath('domains'));
  }
  return (
    <DialogButton label="Retire this domain" title={`Retire ${orgId}?`} confirm="Retire" isDangerous submit={retire}>
      <p>
        It leaves the catalog at once, and loses its hosts, trusted publishers, drafts and pending approvals. Its
        history stays.
      </p>
      {stranded && (
        <>
          <ul>
            {stranded.slice(0, STRANDED_SHOWN).map(({ requires, org_id, entry }, index) => (
              <li key={index}>
                <code>{requires}</code> is required by {entry ? `${entry} of ${org_id}` : 'another domain'}
              </li>
            ))}
          </ul>
          <label class="admin-check">
            <input type="checkbox" name="allow_breaking" />
            Retire it anyway, and break {counted(stranded.length, 'requirement')}
          </label>
        </>
      )}
    </DialogButton>
  );
}
