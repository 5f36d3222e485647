import type { Format, FormatFolder } from '../format.js';
import { agentSkillsFolder, agentSkillsIndex } from './agent-skills.js';
import { legacySkillsFolder, legacySkillsIndex } from './legacy-skills.js';

export * from './agent-skills.js';
export * from './legacy-skills.js';

export const SKILL_FORMATS: (Format | FormatFolder)[] = [
  agentSkillsIndex,
  agentSkillsFolder,
  legacySkillsIndex,
  legacySkillsFolder,
];
