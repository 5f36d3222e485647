import type { Format, FormatFolder } from '../format.js';

export const A2A_FORMATS: (Format | FormatFolder)[] = [];
