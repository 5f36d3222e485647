export * from './describe-operation.js';
export type * from './detail.js';
export * from './referenced-files.js';
export { type ApiRequest, ArgumentError, buildRequest, type FormPart } from './request.js';
