/** Trust rules, each with the claims of a job that may publish under it. */
export const GITHUB = {
  rule: { provider: 'github', repository: 'acme/billing', repository_id: 42, owner_id: 7, ref: 'refs/heads/main' },
  claims: {
    sub: 'repo:acme/billing:ref:refs/heads/main',
    repository: 'acme/billing',
    repository_id: '42',
    repository_owner_id: '7',
    ref: 'refs/heads/main',
    event_name: 'push',
  },
};

export const GITLAB = {
  rule: { provider: 'gitlab', project: 'acme/billing', project_id: 42, namespace_id: 7, ref: 'refs/heads/main' },
  claims: {
    sub: 'project_path:acme/billing:ref_type:branch:ref:main',
    project_id: '42',
    namespace_id: '7',
    ref: 'main',
    ref_path: 'refs/heads/main',
    ref_protected: 'true',
    pipeline_source: 'push',
  },
};

export const KUBERNETES = {
  rule: { provider: 'kubernetes', namespace: 'billing', service_account: 'publisher', uid: 'uid-1' },
  claims: {
    sub: 'system:serviceaccount:billing:publisher',
    'kubernetes.io': { namespace: 'billing', serviceaccount: { name: 'publisher', uid: 'uid-1' } },
  },
};
