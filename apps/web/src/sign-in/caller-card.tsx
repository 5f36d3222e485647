import type { VNode } from 'preact';
import type { Whoami } from '#client';
import { Names } from '../ui/names.js';
import { Time } from '../ui/time.js';

const CREDENTIAL_NAMES: Record<Whoami['credentials'][number]['type'], string> = {
  api_token: 'An API token',
  oauth: "The issuer's token",
  certificate: 'A client certificate',
};

/** Who the registry takes the visitor for, and what gave them each right. */
export function CallerCard({ caller }: { caller: Whoami }): VNode {
  return (
    <section class="card stack">
      <h2>You are signed in</h2>
      <dl class="facts">
        <dt>As</dt>
        <dd>{caller.id}</dd>
        <dt>With</dt>
        {caller.credentials.map(({ type, expires_at }) => (
          <dd key={type}>
            {CREDENTIAL_NAMES[type]}
            {expires_at && type !== 'oauth' && (
              <>
                , which expires <Time at={expires_at} />
              </>
            )}
          </dd>
        ))}
        <dt>Scopes</dt>
        <dd>
          <Names names={caller.scopes} none="None. Ask an admin for catalog:read to see internal entries." />
        </dd>
        <dt>Groups</dt>
        <dd>
          <Names names={caller.groups} none="None" />
        </dd>
      </dl>
      {caller.rules.length > 0 && (
        <details>
          <summary>Where these come from</summary>
          <dl class="facts">
            {caller.rules.flatMap(({ rule, scopes, groups }, index) => [
              <dt key={`rule ${index}`}>{rule}</dt>,
              <dd key={index}>
                <Names names={[...scopes, ...groups]} none="Nothing" />
              </dd>,
            ])}
          </dl>
        </details>
      )}
    </section>
  );
}
