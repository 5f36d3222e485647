export * from './model.js';
export * from './peer-error.js';
