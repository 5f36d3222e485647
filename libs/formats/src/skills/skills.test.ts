import { expect, it } from 'vitest';
import { hosted } from '../../../../test/support/hosted.js';
import { agentSkillsFolder, agentSkillsIndex } from './agent-skills.js';
import { legacySkillsFolder, legacySkillsIndex } from './legacy-skills.js';

const SKILL = '---\nname: one\ndescription: From the file.\n---\nSteps.\n';
const context = { publicUrl: 'https://desk.example' };

it('lists only skills with files, at relative addresses that hold their digests', () => {
  const view = hosted('org_id: team\nskills: [one, Two Files, bare]', {
    'skill:one': { 'one.md': SKILL },
    'skill:Two Files': { 'SKILL.md': SKILL, 'run.sh': 'true' },
  }).view();
  const { skills } = JSON.parse(agentSkillsIndex.render(view)!);
  expect(skills).toMatchObject([
    { name: 'one', type: 'skill-md', description: 'From the file.', url: 'one/SKILL.md' },
    { name: expect.stringMatching(/^two-files-[0-9a-f]{10}$/), type: 'archive' },
  ]);
  for (const { url, digest } of skills)
    expect(agentSkillsFolder.render(view, context, url)).toMatchObject({ file: { digest } });
  expect(legacySkillsFolder.render(view, context, 'one/SKILL.md')).toMatchObject({ file: { path: 'one.md' } });
});

it('has no index without a skill to install', () => {
  const view = hosted('org_id: team\nskills: [bare]').view();
  expect([agentSkillsIndex.render(view), legacySkillsIndex.render(view)]).toEqual([undefined, undefined]);
});

it('shortens a description to what the index holds', () => {
  const view = hosted(`org_id: team\nskills: [{ name: one, description: ${'word '.repeat(300)} }]`, {
    'skill:one': { 'SKILL.md': SKILL },
  }).view();
  expect(JSON.parse(agentSkillsIndex.render(view)!).skills[0].description).toMatch(/^[word ]{1000,1023}…$/);
});

it.each(['notes..md', 'c#.md', '100%.md'])('leaves a skill with %s out of the legacy index alone', (path) => {
  const view = hosted('org_id: team\nskills: [one, odd]', {
    'skill:one': { 'SKILL.md': SKILL, 'a b/é.md': '' },
    'skill:odd': { 'SKILL.md': SKILL, [path]: '' },
  }).view();
  expect(JSON.parse(legacySkillsIndex.render(view)!)).toEqual({
    skills: [{ name: 'one', description: 'From the file.', files: ['SKILL.md', 'a b/é.md'] }],
  });
  expect(JSON.parse(agentSkillsIndex.render(view)!).skills).toHaveLength(2);
});
