import type { Format, FormatFolder } from '../format.js';

export const CONTENT_FORMATS: (Format | FormatFolder)[] = [];
