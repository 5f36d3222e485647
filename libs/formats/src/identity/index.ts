import type { Format, FormatFolder } from '../format.js';

export const IDENTITY_FORMATS: (Format | FormatFolder)[] = [];
