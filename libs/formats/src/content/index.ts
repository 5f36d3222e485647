import type { Format, FormatFolder } from '../format.js';
import { actFolder, actManifest } from './act.js';
import { hostedFiles } from './files.js';
import { llmsFullTxt, llmsTxt } from './llms.js';

export * from './act.js';
export * from './files.js';
export * from './llms.js';

export const CONTENT_FORMATS: (Format | FormatFolder)[] = [actManifest, actFolder, llmsTxt, llmsFullTxt, hostedFiles];
