import type { Format, FormatFolder } from '../format.js';
import { aiCatalog, ardJson } from './ai-catalog.js';
import { apiCatalog } from './api-catalog.js';

export * from './ai-catalog.js';
export * from './api-catalog.js';
export { ARTIFACT_TYPES } from './artifacts.js';
export * from './catalog-entries.js';

export const CATALOGUE_FORMATS: (Format | FormatFolder)[] = [aiCatalog, ardJson, apiCatalog];
