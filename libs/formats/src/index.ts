import { agentCapabilities } from './agent-capabilities.js';
import type { Format } from './format.js';

export * from './agent-capabilities.js';
export type * from './format.js';

/** Every format that is served at a team's host and written by `compile --out`. */
export const FORMATS: readonly Format[] = [agentCapabilities];
