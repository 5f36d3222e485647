import type { Format, FormatFolder } from '../format.js';

export const SKILL_FORMATS: (Format | FormatFolder)[] = [];
