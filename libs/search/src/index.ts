export { DocSet } from './doc-set.js';
export type { Views } from './index/domain-docs.js';
export * from './meaning/index.js';
export { admitsKind } from './query/clause.js';
export { parseQuery, type Query, unquoted } from './query/parse.js';
export * from './search-index.js';
