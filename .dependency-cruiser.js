/** Which of our libraries each library may import. `client` has a rule of its own. */
const LIBRARY_IMPORTS = {
  manifest: [],
  content: ['manifest'],
  formats: ['manifest'],
  peers: ['manifest', 'formats'],
  scan: ['manifest', 'content'],
  search: ['manifest'],
  outbound: ['manifest'],
  mcp: ['manifest', 'client'],
};
const TESTS = String.raw`\.test\.ts$`;

/** @type {import('dependency-cruiser').IConfiguration} */
export default {
  forbidden: [
    { name: 'no-cycles', from: {}, to: { circular: true } },
    // An import that does not resolve would slip past every other rule.
    { name: 'imports-resolve', from: {}, to: { couldNotResolve: true } },
    ...Object.entries(LIBRARY_IMPORTS).map(([library, allowed]) => ({
      name: `${library}-imports-${allowed.join('-') || 'nothing-of-ours'}`,
      from: { path: `^libs/${library}/` },
      to: { path: '^libs/', pathNot: `^libs/(${[library, ...allowed].join('|')})/` },
    })),
    {
      name: 'client-imports-only-types',
      from: { path: '^libs/client/' },
      to: { path: '^libs/', pathNot: '^libs/client/', dependencyTypesNot: ['type-only', 'type-import'] },
    },
    { name: 'libs-import-no-apps', from: { path: '^libs/' }, to: { path: '^apps/' } },
    {
      name: 'libs-import-no-framework',
      from: { path: '^libs/' },
      to: { path: '(^|node_modules/)(@nestjs|@prisma|prisma)(/|$)' },
    },
    {
      name: 'registry-imports-no-other-app',
      from: { path: '^apps/registry/' },
      to: { path: '^apps/', pathNot: '^apps/registry/' },
    },
    {
      name: 'cli-imports-registry-lazily',
      from: { path: '^apps/cli/' },
      to: { path: '^apps/registry/', dependencyTypesNot: ['dynamic-import', 'type-only', 'type-import'] },
    },
    { name: 'cli-imports-no-web', from: { path: '^apps/cli/' }, to: { path: '^apps/web/' } },
    {
      name: 'web-imports-client',
      from: { path: '^apps/web/' },
      to: { path: '^(apps|libs)/', pathNot: '^(apps/web|libs/client)/' },
    },
    {
      name: 'product-imports-only-what-ships',
      from: { path: '^(apps|libs)/' },
      to: { path: ['^(test|scripts)/', TESTS] },
    },
    {
      name: 'product-imports-only-declared-packages',
      // The web catalog's packages are bundled into it, so an install needs none of them.
      from: { path: '^(apps/(?!web/)|libs/)' },
      to: { dependencyTypes: ['npm-dev', 'npm-no-pkg', 'npm-unknown'], dependencyTypesNot: ['type-only'] },
    },
  ].map((rule) => ({ severity: 'error', ...rule, from: { ...rule.from, pathNot: TESTS } })),
  options: {
    doNotFollow: { path: ['node_modules', '/generated/', '^(test|scripts)/'] },
    tsPreCompilationDeps: true,
    enhancedResolveOptions: {
      exportsFields: ['exports'],
      conditionNames: ['frontdesk-source', 'import', 'node', 'default', 'types'],
    },
  },
};
