export { baselineOf, UNRELATED_TEXTS } from './baseline.js';
export type { Closeness, DocumentListener, Scored } from './types.js';
export { FUSION_DEPTH, fuse } from './fuse.js';
export { clipped, joinPassages, passagesOf } from './passages.js';
export { VectorIndex } from './vector-index.js';
export { blend, quantise } from './vectors.js';
