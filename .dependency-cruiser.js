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

const REGISTRY = '^apps/registry/src';
/** The registry's layers under its features, from the bottom up. Any other folder but `app` is a feature. */
const LAYERS = ['platform', 'state', 'auth'];
/** The only features that may import others. */
const FEATURE_IMPORTS = { events: ['publishing'], mcp: ['discovery', 'proposals', 'publishing', 'search'] };
/** The files outside `state` that write what the catalog holds, and so must see hidden entries too. */
const CATALOG_WRITERS = [
  'peers/peer-index',
  'probes/runner/(probe-schedule|prober)',
  'probes/status/status.service',
  'publishing/dependents/(causes|notifier)',
];
const CLI = '^apps/cli/src';

const TYPES_ONLY = ['type-only', 'type-import'];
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
      to: { path: '^libs/', pathNot: '^libs/client/', dependencyTypesNot: TYPES_ONLY },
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
    ...LAYERS.map((layer, index) => ({
      name: `${layer}-imports-only-layers-below`,
      from: { path: `${REGISTRY}/${layer}/` },
      to: { path: REGISTRY, pathNot: `${REGISTRY}/(${LAYERS.slice(0, index + 1).join('|')})/` },
    })),
    {
      name: 'features-import-no-feature',
      from: { path: `${REGISTRY}/(?!(?:${['app', ...LAYERS, ...Object.keys(FEATURE_IMPORTS)].join('|')})/)([^/]+)/` },
      to: { path: REGISTRY, pathNot: `${REGISTRY}/($1|${LAYERS.join('|')})/` },
    },
    ...Object.entries(FEATURE_IMPORTS).map(([feature, allowed]) => ({
      name: `${feature}-imports-${allowed.join('-')}`,
      from: { path: `${REGISTRY}/${feature}/` },
      to: { path: REGISTRY, pathNot: `${REGISTRY}/(${[feature, ...allowed, ...LAYERS].join('|')})/` },
    })),
    {
      name: 'features-read-views',
      from: { path: `${REGISTRY}/(?!state/|(?:${CATALOG_WRITERS.join('|')})\\.ts$)` },
      to: { path: `${REGISTRY}/state/catalog/catalog-store` },
    },
    {
      name: 'sockets-stay-in-outbound-and-connections',
      from: { path: `${REGISTRY}/(?!app/|platform/(?:outbound|connections)/)` },
      to: { path: '^(node:)?(https?|http2|net|tls)$', dependencyTypesNot: TYPES_ONLY },
    },
    {
      name: 'commands-import-only-shared',
      from: { path: `${CLI}/(?!app/)([^/]+)/` },
      to: { path: CLI, pathNot: `${CLI}/($1|shared)/` },
    },
    {
      name: 'cli-imports-registry-lazily',
      from: { path: '^apps/cli/' },
      to: { path: '^apps/registry/', dependencyTypesNot: ['dynamic-import', ...TYPES_ONLY] },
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
