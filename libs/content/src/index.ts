export * from './api/index.js';
export { readJson } from './data/json.js';
export { tomlKeys, tomlValue } from './data/toml.js';
export * from './packages/index.js';
export * from './prose/index.js';
export * from './read-content.js';
export * from './texts.js';
