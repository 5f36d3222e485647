import type { NewTrustRule, TrustRule } from '#client';
import { textIn } from '../ui/field.js';

export type Provider = TrustRule['provider'];

export interface RuleField {
  label: string;
  hint?: string;
  isOptional?: boolean;
}

interface RuleForm<Rule> {
  label: string;
  /** The command that prints the ids. */
  lookUp: string;
  fields: Record<Exclude<keyof Rule, 'provider'>, RuleField>;
}

const ref = { label: 'Branch or tag', hint: 'Such as main or refs/tags/v*. A final * matches the rest.' };
const environment = { label: 'Environment', hint: 'Only jobs in it may publish.', isOptional: true };
const issuer = { label: 'Issuer', hint: "For a self-hosted instance, as in its tokens' iss.", isOptional: true };

/** Typed by the API's rules, so a field added there must be added here. */
export const RULE_FORMS: { [P in Provider]: RuleForm<Extract<TrustRule, { provider: P }>> } = {
  github: {
    label: 'GitHub Actions',
    lookUp: "gh api repos/OWNER/NAME --jq '{repository_id: .id, owner_id: .owner.id}'",
    fields: {
      repository: { label: 'Repository', hint: 'Such as acme/payments.' },
      repository_id: { label: 'Repository id', hint: 'The number, since a name can change hands.' },
      ref,
      owner_id: { label: 'Owner id', hint: 'A transfer then ends the trust.', isOptional: true },
      environment,
      issuer,
    },
  },
  gitlab: {
    label: 'GitLab CI',
    lookUp: "glab api projects/GROUP%2FNAME | jq '{project_id: .id, namespace_id: .namespace.id}'",
    fields: {
      project: { label: 'Project', hint: 'Such as acme/payments.' },
      project_id: { label: 'Project id', hint: 'The number, since a name can change hands.' },
      ref,
      namespace_id: { label: 'Namespace id', hint: 'A transfer then ends the trust.', isOptional: true },
      environment,
      issuer,
    },
  },
  kubernetes: {
    label: 'Kubernetes',
    lookUp: [
      "kubectl get serviceaccount NAME -n NAMESPACE -o jsonpath='{.metadata.uid}'",
      'kubectl get --raw /.well-known/openid-configuration | jq -r .issuer',
    ].join('\n'),
    fields: {
      namespace: { label: 'Namespace' },
      service_account: { label: 'Service account' },
      uid: { label: 'Uid', hint: 'An account that is created again gets another.' },
      issuer: { label: 'Issuer', hint: "The cluster's, as in its tokens' iss." },
    },
  },
};

export function fieldsOf(provider: Provider): [name: string, field: RuleField][] {
  return Object.entries<RuleField>(RULE_FORMS[provider].fields);
}

/** As on the command line, a bare name is a branch. The registry checks the rest. */
export function ruleIn(form: FormData): NewTrustRule {
  const provider = form.get('provider') as Provider;
  const values = Object.fromEntries(fieldsOf(provider).map(([name]) => [name, textIn(form, name)]));
  const nonNumeric = fieldsOf(provider).find(([name]) => name.endsWith('_id') && /\D/.test(values[name] ?? ''));
  if (nonNumeric) throw new Error(`${nonNumeric[1].label} must be the numeric id, not the name.`);
  if (values.ref && !values.ref.startsWith('refs/')) values.ref = `refs/heads/${values.ref}`;
  return { ...values, provider } as NewTrustRule;
}
