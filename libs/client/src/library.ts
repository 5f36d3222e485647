// What `import … from 'frontdesk'` gives. It is apart from index.ts, which the web catalog bundles for the browser.
export type { AgentCapabilities, ListedEntry, ListedServer } from '#formats';
export { FrontdeskClient } from './client.js';
export { ConnectError, type ConnectErrorCode } from './connect/connect-error.js';
export type { ServerCredentials } from './connect/credentials.js';
export type { Connectable } from './connect/endpoint.js';
export type { ConnectOptions } from './connect/open.js';
export type { Discovered } from './discover/document-cache.js';
export { ProblemError, UnreachableError } from './errors.js';
export { type DiscoverOptions, Frontdesk, type FrontdeskOptions } from './frontdesk.js';
export type { CapabilityDetail, ChangeEvent, Problem, SearchResult, SearchResults } from './schemas/index.js';
export type { ClientOptions } from './transport.js';
export type { WatchOptions } from './watch.js';
