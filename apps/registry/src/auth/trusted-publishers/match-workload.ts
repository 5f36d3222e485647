import type { TrustRule } from '#client/schemas';
import type { Claims } from '../oauth/claims.js';

type RuleOf<Provider> = Extract<TrustRule, { provider: Provider }>;

/** A job of the trusted repository may always diff. `refusal` says why it may not publish. */
export interface WorkloadMatch {
  workload: string;
  refusal?: string;
}

/**
 * Only events that run code which is already on the ref. `pull_request_target`, `workflow_run` and `issue_comment`
 * carry the default branch's ref too, but an outsider can set them off.
 */
const GITHUB_EVENTS = ['push', 'release', 'schedule', 'workflow_dispatch'];
const GITLAB_SOURCES = ['push', 'web', 'api', 'schedule', 'trigger', 'pipeline', 'parent_pipeline'];

/** Undefined if the token is not from the workload that the rule names. Its issuer has been compared already. */
export function matchWorkload(rule: TrustRule, claims: Claims): WorkloadMatch | undefined {
  if (rule.provider === 'github') return matchGitHub(rule, claims);
  return rule.provider === 'gitlab' ? matchGitLab(rule, claims) : matchKubernetes(rule, claims);
}

function matchGitHub(rule: RuleOf<'github'>, claims: Claims): WorkloadMatch | undefined {
  if (!holds(claims.repository_id, rule.repository_id) || !holds(claims.repository_owner_id, rule.owner_id))
    return undefined;
  const refusal =
    unlessAmong(claims.event_name, GITHUB_EVENTS) ?? unlessOnRef(claims.ref, rule) ?? unlessInEnvironment(claims, rule);
  return { workload: `GitHub repository ${rule.repository}`, refusal };
}

function matchGitLab(rule: RuleOf<'gitlab'>, claims: Claims): WorkloadMatch | undefined {
  if (!holds(claims.project_id, rule.project_id) || !holds(claims.namespace_id, rule.namespace_id)) return undefined;
  const refusal =
    unlessAmong(claims.pipeline_source, GITLAB_SOURCES) ??
    unlessOnRef(claims.ref_path, rule) ??
    (holds(claims.ref_protected, 'true') ? undefined : 'the ref is not protected') ??
    (holds(claims.job_project_id ?? claims.project_id, rule.project_id)
      ? undefined
      : 'the job runs in another project') ??
    unlessInEnvironment(claims, rule);
  return { workload: `GitLab project ${rule.project}`, refusal };
}

function matchKubernetes(rule: RuleOf<'kubernetes'>, claims: Claims): WorkloadMatch | undefined {
  const { namespace, serviceaccount } = (claims['kubernetes.io'] ?? {}) as {
    namespace?: unknown;
    serviceaccount?: Claims;
  };
  const isTheAccount =
    namespace === rule.namespace && serviceaccount?.name === rule.service_account && serviceaccount.uid === rule.uid;
  return isTheAccount
    ? { workload: `Kubernetes service account ${rule.namespace}/${rule.service_account}` }
    : undefined;
}

/** Whether a claim has the value that a rule pins, if it pins one. Issuers send ids and flags as text. */
function holds(claim: unknown, pinned: string | undefined): boolean {
  return pinned === undefined || (typeof claim !== 'object' && String(claim) === pinned);
}

function unlessAmong(event: unknown, allowed: string[]): string | undefined {
  return allowed.some((name) => name === event) ? undefined : `only these events publish: ${allowed.join(', ')}`;
}

function unlessOnRef(claim: unknown, { ref }: { ref: string }): string | undefined {
  const matches = typeof claim === 'string' && (ref.endsWith('*') ? claim.startsWith(ref.slice(0, -1)) : claim === ref);
  return matches ? undefined : `only ${ref} publishes`;
}

function unlessInEnvironment(claims: Claims, { environment }: { environment?: string }): string | undefined {
  return holds(claims.environment, environment) ? undefined : `only the environment ${environment} publishes`;
}
