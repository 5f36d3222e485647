import type { Format, FormatFolder } from '../format.js';
import { agentCard, agentCards } from './agent-card.js';

export * from './agent-card.js';

export const A2A_FORMATS: (Format | FormatFolder)[] = [agentCard, agentCards];
