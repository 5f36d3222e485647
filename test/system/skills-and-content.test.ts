import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { Ajv2020 } from 'ajv/dist/2020.js';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { z } from 'zod';
import {
  actFolder,
  actManifest,
  adaptName,
  agentSkillsFolder,
  agentSkillsIndex,
  legacySkillsFolder,
  legacySkillsIndex,
} from '#formats';
import { digestOf } from '#manifest';
import { packagePath } from '../../apps/registry/src/platform/runtime/package-files.js';
import { recordingServer, workspace } from '../support/cli.js';
import { type Desk, startDesk } from '../support/desk.js';
import { filesIn, publishHosted } from '../support/hosted.js';
import { faultFinder, officialSchema } from '../support/json-schemas.js';
import { sampleViews } from '../support/sample-views.js';

describe.each(sampleViews())('$name', ({ view, blobs }) => {
  const context = { publicUrl: 'https://desk.example' };

  it("meets ACT's schemas", () => {
    expect(actManifest.render(view, context) !== undefined).toBe(view.entries.length > 0);
    if (view.entries.length === 0) return;
    expect(actFolder.names(view).length).toBeGreaterThan(view.entries.length + 1);
    expect(faultsIn.manifest(JSON.parse(actManifest.render(view, context)!))).toEqual([]);
    for (const name of actFolder.names(view)) {
      const document = JSON.parse((actFolder.render(view, context, name) as any).text);
      expect(faultsIn[name === 'index.json' ? 'index' : 'node'](document), name).toEqual([]);
      expect([
        ...faultsIn.etag(document.etag),
        ...(document.content ?? []).flatMap(faultsIn['block-markdown']),
      ]).toEqual([]);
    }
  });

  // Neither index has a published schema, so these are the rules of their specifications.
  it('meets the rules of both skill indexes', () => {
    const hasSkills = view.entries.some((entry) => entry.kind === 'skill' && entry.files);
    const [index, legacy] = [agentSkillsIndex.render(view), legacySkillsIndex.render(view)];
    expect([index !== undefined, legacy !== undefined]).toEqual([hasSkills, hasSkills]);
    if (!hasSkills) return;
    for (const { url, digest } of INDEX.parse(JSON.parse(index!)).skills)
      expect(digestOf(blobs.get((agentSkillsFolder.render(view, context, url) as any).file.digest)!)).toBe(digest);
    const listed = LEGACY.parse(JSON.parse(legacy!)).skills.flatMap(({ name, files }) =>
      files.map((file) => `${name}/${file}`),
    );
    expect(legacySkillsFolder.names(view)).toEqual(listed);
  });
});

const faultsIn = Object.fromEntries(
  ['manifest', 'index', 'node', 'etag', 'block-markdown'].map((name) => [
    name,
    faultFinder(new Ajv2020({ strict: false }), officialSchema(`act/${name}.schema.json`)),
  ]),
);
const heading = {
  name: z
    .string()
    .max(64)
    .regex(/^[a-z0-9]+(-[a-z0-9]+)*$/),
  description: z.string().min(1).max(1024),
};
const INDEX = z.strictObject({
  $schema: z.literal('https://schemas.agentskills.io/discovery/0.2.0/schema.json'),
  skills: z.array(
    z.strictObject({ ...heading, type: z.enum(['skill-md', 'archive']), url: z.string(), digest: z.string() }),
  ),
});
const LEGACY = z.strictObject({
  skills: z.array(
    z.strictObject({ ...heading, files: z.array(z.string()).refine((files) => files.includes('SKILL.md')) }),
  ),
});

describe('the skills CLI', () => {
  const skill = (name: string) => `---\nname: ${name}\ndescription: Does ${name}.\n---\nSteps.\n`;
  const SKILLS = {
    single: { 'SKILL.md': skill('single') },
    several: { 'SKILL.md': skill('several'), 'notes/a é.md': 'Notes', 'logo.png': Uint8Array.of(137, 0, 255) },
    'Open Port': { 'SKILL.md': skill('open-port') },
  };
  const INSTALLED = Object.fromEntries(
    Object.entries(SKILLS).flatMap(([name, files]) =>
      Object.entries(files).map(([path, body]) => [`${adaptName(name)}/${path}`, Buffer.from(body)]),
    ),
  );
  let desk: Desk;

  beforeAll(async () => {
    desk = await startDesk();
    const skills = [...Object.keys(SKILLS), { name: 'hidden', visibility: 'internal' }];
    const files = Object.entries({ ...SKILLS, hidden: { 'SKILL.md': skill('hidden') } });
    const manifest = JSON.stringify({ org_id: 'team', hosts: ['team.internal'], visibility: 'public', skills });
    await publishHosted(desk, manifest, Object.fromEntries(files.map(([name, own]) => [`skill:${name}`, own])));
  });
  afterAll(() => desk.stop());

  /** Even without telemetry it would ask GitHub about the source, so the preload holds it to the one origin. */
  async function install(url: string) {
    const { cwd } = workspace();
    const program = [
      '--import',
      packagePath('test/support/only-one-origin.js'),
      packagePath('node_modules/skills/bin/cli.mjs'),
    ];
    const env = {
      HOME: join(cwd, 'home'),
      TMPDIR: cwd,
      PATH: '',
      DISABLE_TELEMETRY: '1',
      DO_NOT_TRACK: '1',
      ONLY_ORIGIN: url,
    };
    await promisify(execFile)(process.execPath, [...program, 'add', url, '--yes', '--copy', '--agent', 'claude-code'], {
      cwd,
      env,
    });
    return filesIn(join(cwd, '.claude/skills'));
  }

  /** A team's own host, which routes one folder to the registry. */
  function hostRouting(prefix: string) {
    return recordingServer((response, { url }) => {
      if (!url.startsWith(prefix)) return response.writeHead(404).end();
      void desk
        .call('GET', url, { host: 'team.internal' })
        .then(({ status, headers, bytes }) => response.writeHead(status, headers).end(bytes));
    });
  }

  it("installs a single file, an archive and an adapted name from a domain's path", async () => {
    expect(await install(`${desk.url}/domains/team`)).toEqual(INSTALLED);
  });

  it.each(['/.well-known/agent-skills/', '/.well-known/skills/'])(
    'installs the same from a host that routes only %s',
    async (prefix) => {
      expect(await install((await hostRouting(prefix)).url)).toEqual(INSTALLED);
    },
  );
});
