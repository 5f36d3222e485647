export * from './common.js';
export * from './domains.js';
export * from './revisions.js';
export * from './tokens.js';
