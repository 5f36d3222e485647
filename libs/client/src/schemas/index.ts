export * from './audit.js';
export * from './common.js';
export * from './domains.js';
export * from './identity.js';
export * from './login.js';
export * from './revisions.js';
export * from './tokens.js';
export * from './trust.js';
