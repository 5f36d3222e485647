import type { VNode } from 'preact';
import type { Tool } from '../ids.js';
import { Facts } from '../ui/facts.js';
import { Names } from '../ui/names.js';
import type { CapabilityContext } from './capability-context.js';
import { References } from './references.js';

const METHODS = new Map(
  Object.entries({
    oauth2: 'An OAuth 2 token, from signing in',
    oauth: 'An OAuth 2 token, from signing in',
    oidc: 'An OpenID Connect token, from signing in',
    mtls: 'A client certificate (mutual TLS)',
    bearer: 'A bearer token',
    jwt: 'A signed token (JWT)',
    basic: 'A user name and a password',
    apikey: 'An API key',
  }),
);

/** What a caller needs: credentials for the team's server, the right to see the entry, and other entries. */
export function Access({ context: { domain, entry, server, tool } }: { context: CapabilityContext }): VNode {
  const called = server ?? (entry?.kind === 'agent' ? entry.a2a : undefined);
  const methods = called?.auth_required ?? [];
  const guards = [entry, tool].flatMap((each) => (each?.visibility && each.visibility !== 'public' ? each : []));
  return (
    <section class="card stack">
      <h2>Access</h2>
      <Facts
        of={{
          Authentication: called && (
            <ul class="link-list">
              {methods.length === 0 && <li>None is declared</li>}
              {methods.map((method) => (
                <li key={method}>
                  {METHODS.get(method.replaceAll(/[_-]/g, '')) ?? `The team's own method, ${method}`}
                </li>
              ))}
            </ul>
          ),
          Scopes: called?.scopes,
          'Who sees it here': entry && <Audience guards={guards} />,
          Requires: entry?.requires && <References domain={domain} references={entry.requires} />,
        }}
      />
    </section>
  );
}

/** A restricted tool on an internal server is behind both rules. */
function Audience({ guards }: { guards: Pick<Tool, 'visibility' | 'visible_to'>[] }): VNode {
  const rules = [...new Map(guards.map((guard) => [JSON.stringify(guard.visible_to), guard.visible_to])).values()];
  if (rules.length === 0) return <>Anyone who can reach the registry</>;
  return (
    <>
      {rules.map((rule, index) => {
        const start = index === 0 ? 'Callers' : 'Of those, only callers';
        if (!rule)
          return (
            <p key={index}>
              {start} with <code>catalog:read</code>
            </p>
          );
        const names = [
          ...rule.scopes.map((scope) => `scope ${scope}`),
          ...rule.groups.map((group) => `group ${group}`),
        ];
        return (
          <div key={index}>
            {start} who publish for the team or are admins{names.length > 0 && ', or who have one of:'}
            <Names names={names} />
          </div>
        );
      })}
    </>
  );
}
