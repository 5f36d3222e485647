import type { Format, FormatFolder } from '../format.js';
import { serverCards, soleServerCard } from './server-card.js';

export * from './server-card.js';
export * from './server-json.js';

export const MCP_FORMATS: (Format | FormatFolder)[] = [serverCards, soleServerCard];
