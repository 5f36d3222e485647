import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Link } from 'wouter-preact';
import type { TrustRule } from '#client';
import { useLoad } from '../data/use-load.js';
import { CodeBlock } from '../ui/code-block.js';
import { DialogButton } from '../ui/dialog-button.js';
import { Field } from '../ui/field.js';
import { Section } from '../ui/page.js';
import { Empty, Loaded } from '../ui/states.js';
import { Time } from '../ui/time.js';
import { adminPath } from './admin-path.js';
import { DomainFinder } from './domain-finder.js';
import { FactRow } from './fact-row.js';
import { fieldsOf, type Provider, RULE_FORMS, ruleIn } from './trust-forms.js';

export function PublishersTab(): VNode {
  return (
    <Section title="Trusted publishers">
      <p class="muted">A trusted CI job publishes with its own OIDC token, and stores no secret. Choose a domain.</p>
      <DomainFinder
        whenEmpty={<Link href={adminPath('domains')}>Create a domain first.</Link>}
        columns={{
          Domain: ({ org_id, origin }) =>
            origin ? org_id : <Link href={adminPath('publishers', org_id)}>{org_id}</Link>,
          About: ({ description, origin }) => (
            <span class="muted clamp">{origin ? `A copy from ${origin.peer}` : description}</span>
          ),
        }}
      />
    </Section>
  );
}

export function PublishersPage({ orgId }: { orgId: string }): VNode {
  const load = useLoad((client) => client.publishers.list(orgId), [orgId]);
  const add = (
    <DialogButton
      label="Trust a publisher"
      class="primary"
      title={`Let a job publish to ${orgId}`}
      confirm="Trust"
      submit={(client, form) => client.publishers.create(orgId, ruleIn(form)).then(load.reload)}
    >
      <RuleFields />
    </DialogButton>
  );
  return (
    <Section title={`Trusted publishers of ${orgId}`} aside={add}>
      <Loaded load={load}>
        {({ publishers }) =>
          publishers.length === 0 ? (
            <Empty title="No job is trusted yet">Trust the team's repository, and its CI can publish.</Empty>
          ) : (
            <ul class="list">
              {publishers.map(({ id, rule, created_by, created_at }) => (
                <li key={id} class="admin-row">
                  <div class="stack">
                    <h3>{RULE_FORMS[rule.provider].label}</h3>
                    <RuleFacts rule={rule} />
                    <p class="muted small">
                      Added <Time at={created_at} /> by {created_by}
                    </p>
                  </div>
                  <DialogButton
                    label="Remove"
                    title="Stop trusting this publisher?"
                    confirm="Remove"
                    isDangerous
                    submit={(client) => client.publishers.delete(orgId, id).then(load.reload)}
                  >
                    <p>Its jobs can no longer publish to {orgId}. What they have published stays.</p>
                    <RuleFacts rule={rule} />
                  </DialogButton>
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Section>
  );
}

function RuleFacts({ rule }: { rule: TrustRule }): VNode {
  const values: Record<string, string | undefined> = rule;
  const facts = fieldsOf(rule.provider).map(([name, { label }]) => [label, values[name]]);
  return <FactRow facts={Object.fromEntries(facts)} />;
}

function RuleFields(): VNode {
  const [provider, setProvider] = useState<Provider>('github');
  return (
    <>
      <Field label="Where the job runs">
        <select name="provider" onChange={(event) => setProvider(event.currentTarget.value as Provider)}>
          {Object.entries(RULE_FORMS).map(([value, { label }]) => (
            <option key={value} value={value}>
              {label}
            </option>
          ))}
        </select>
      </Field>
      <div class="admin-fields">
        {fieldsOf(provider).map(([name, { label, hint, isOptional }]) => (
          <Field key={`${provider} ${name}`} label={label} hint={isOptional ? `Optional. ${hint}` : hint}>
            <input name={name} required={!isOptional} autocapitalize="off" />
          </Field>
        ))}
      </div>
      <p class="muted small">To find the ids:</p>
      <CodeBlock code={RULE_FORMS[provider].lookUp} label="Look-up command" />
    </>
  );
}
