export * from './fault.js';
export * from './limits.js';
export * from './model.js';
export * from './names.js';
export * from './references.js';
export * from './caller.js';
export * from './view.js';
