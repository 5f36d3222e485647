export * from './api/index.js';
export * from './packages/index.js';
export * from './prose/index.js';
export * from './read-content.js';
export * from './texts.js';
