export * from './client.js';
export * from './errors.js';
export * from './pages.js';
export { type Reply, readReply } from './reply.js';
export type { Upload } from './requests.js';
export type * from './schemas/index.js';
export type { ClientOptions } from './transport.js';
export type { WatchOptions } from './watch.js';
export * from './mcp-rules.js';
