export { isAllowEntry, isLoopbackHost } from './dial/address-policy.js';
export { type Deadline, deadlineIn, msUntil, within } from './http/deadline.js';
export { DialError } from './http/dial-error.js';
export { Dialler } from './dial/dialler.js';
export type { Binding, Identity } from './dial/identity.js';
export type { Credential, DiallerOptions, OAuthClient } from './dial/options.js';
export { type ClientCertificate, readAuthorities, readClientCertificate, readSecret } from './http/pem-files.js';
export type { Resolve } from './dial/resolver.js';
export { isGrpc, locateForAdmin, originOf } from './dial/target.js';
export { NoTokenError } from './dial/token-source.js';
export { type ProbeRequest, probeServer } from './probe/probe-server.js';
export {
  /** @deprecated Use `ReplyBudget`. */
  ReplyBudget as Allowance,
  ReplyBudget,
} from './search/reply-budget.js';
export { type ProxySettings, readProxySettings } from './http/proxy-settings.js';
export type { Reply } from './http/reply.js';
export type { Hit } from './search/hit.js';
export { HOP_HEADER, type SearchReply, searchServer } from './search/search-server.js';
