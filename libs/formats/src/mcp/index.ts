import type { Format, FormatFolder } from '../format.js';

export const MCP_FORMATS: (Format | FormatFolder)[] = [];
