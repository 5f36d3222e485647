import type { Format, FormatFolder } from '../format.js';
import { agentManifest } from './agent-manifest.js';
import { aiInstructions } from './ai-instructions.js';
import { methodology } from './methodology.js';
import { securityTxt } from './security-txt.js';
import { webfinger } from './webfinger.js';

export * from '../dns.js';
export { type DnsRecord, isDnsName, zoneLine } from '../zone.js';
export { agentManifest, aiInstructions, methodology, securityTxt, webfinger };

export const IDENTITY_FORMATS: (Format | FormatFolder)[] = [
  agentManifest,
  aiInstructions,
  methodology,
  securityTxt,
  webfinger,
];
