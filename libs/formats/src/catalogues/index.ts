import type { Format, FormatFolder } from '../format.js';

export const CATALOGUE_FORMATS: (Format | FormatFolder)[] = [];
