/** Paths that a team's host routes too, but that are no `Format`, since they need more than a view. */
export const SIGNATURE_PATH = '/.well-known/agent-capabilities.json.jws';
export const KEYS_PATH = '/.well-known/agent-capabilities.jwks.json';
export const INBOX_PATH = '/.well-known/agent-inbox.json';
