export { DATA_NOTICE, markAsData } from './data-marking.js';
export type { Directory } from './directory.js';
export { directoryFrom, draftsFrom, proposalsFrom } from './from-client.js';
export { createMcpServer, type McpServerOptions } from './server.js';
export { prepared } from './tools/definition.js';
export * from './proposals/index.js';
export * from './drafts/index.js';
