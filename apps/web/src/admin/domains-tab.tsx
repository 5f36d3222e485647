import type { VNode } from 'preact';
import { Link, useLocation } from 'wouter-preact';
import type { DomainSummary, FrontdeskClient } from '#client';
import { Badge } from '../ui/badges.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Field, textIn } from '../ui/field.js';
import { Names } from '../ui/names.js';
import { Section } from '../ui/page.js';
import { adminPath } from './admin-path.js';
import { DomainFinder } from './domain-finder.js';
import { wordsIn } from './form-values.js';

export function DomainsTab(): VNode {
  return (
    <Section title="Domains" aside={<CreateDomain />}>
      <p class="muted">Each team has one domain, and publishes only on the hosts that it is granted.</p>
      <DomainFinder
        whenEmpty="Create one for the first team, then give it a trusted publisher or a token."
        columns={{
          Domain: ({ org_id }) => <Link href={adminPath('domains', org_id)}>{org_id}</Link>,
          Hosts: ({ granted_hosts = [] }) => <Names names={granted_hosts} none="None granted" />,
          State: stateOf,
        }}
      />
    </Section>
  );
}

function stateOf({ origin, revision, require_certificate }: DomainSummary): VNode {
  if (origin) return <Badge>from {origin.peer}</Badge>;
  return (
    <span class="row">
      {revision !== undefined && `Revision ${revision}`}
      {/* Such a domain hides its revision from an admin who has no certificate. */}
      {require_certificate ? <Badge tone="accent">needs a certificate</Badge> : !revision && 'Nothing published'}
    </span>
  );
}

function CreateDomain(): VNode {
  const [, navigate] = useLocation();
  async function create(client: FrontdeskClient, form: FormData): Promise<void> {
    const { org_id } = await client.domains.create(textIn(form, 'org_id') ?? '', { hosts: wordsIn(form, 'hosts') });
    navigate(adminPath('domains', org_id));
  }
  return (
    <DialogButton label="New domain" class="primary" title="Create a domain" confirm="Create" submit={create}>
      <Field label="Org id" hint="As in the team's library.yaml, such as payments.">
        <input name="org_id" required autocapitalize="off" />
      </Field>
      <Field label="Hosts" hint="Optional. Such as api.payments.example.com, with spaces between them.">
        <input name="hosts" autocapitalize="off" />
      </Field>
    </DialogButton>
  );
}
