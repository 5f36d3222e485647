export { isAllowEntry, isLoopbackHost } from './dial/address-policy.js';
export { deadlineIn, msUntil } from './dial/deadline.js';
export { DialError } from './dial/dial-error.js';
export { Dialler } from './dial/dialler.js';
export type { ClientCertificate, Credential, DiallerOptions, OAuthClient } from './dial/options.js';
export { readAuthorities, readClientCertificate, readSecret } from './dial/pem-files.js';
export type { Resolve } from './dial/resolver.js';
export { locateForAdmin, originOf } from './dial/target.js';
export { type ProbeRequest, probeServer } from './probe/probe-server.js';
