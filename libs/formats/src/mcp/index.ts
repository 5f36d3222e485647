import type { Format, FormatFolder } from '../format.js';
import { mcpJson } from './mcp-json.js';
import { serverCards, soleServerCard } from './server-card.js';
import { skillsMd } from './skills-md.js';

export * from './mcp-json.js';
export * from './server-card.js';
export * from './server-json.js';
export * from './skills-md.js';

export const MCP_FORMATS: (Format | FormatFolder)[] = [serverCards, soleServerCard, mcpJson, skillsMd];
