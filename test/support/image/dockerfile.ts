import { execFile } from 'node:child_process';
import { cpSync, mkdirSync, mkdtempSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, join, relative, resolve } from 'node:path';
import { promisify } from 'node:util';
import dockerignore from '@balena/dockerignore';
import { packagePath } from '../../../apps/registry/src/platform/runtime/package-files.js';
import { createBase, IS_ROOT, type Mount, startContainer } from './container.js';

const run = promisify(execFile);
const ignored = dockerignore().add(readFileSync(packagePath('.dockerignore'), 'utf8'));

export interface Image {
  root: string;
  env: Record<string, string>;
  workdir: string;
  user: string;
  entrypoint: string[];
  cmd: string[];
  ports: number[];
  volumes: string[];
}

interface Stage extends Image {
  args: Record<string, string>;
  mounts: Mount[];
}

/** Builds deploy/Dockerfile's last stage in a folder, by following its lines. One that it does not know is an error. */
export async function buildImage(folder: string, buildArgs: Record<string, string> = {}): Promise<Image> {
  const text = readFileSync(packagePath('deploy/Dockerfile'), 'utf8');
  const [, ...sections] = text
    .replaceAll(/^\s*#.*\n/gm, '')
    .replaceAll('\\\n', '')
    .split(/^FROM /m);
  const stages = new Map<string, Promise<Stage>>();

  async function follow(from: string, lines: string[]): Promise<Stage> {
    const root = join(mkdtempSync(join(folder, 'stage-')), 'root');
    const stage = from === '${BASE_IMAGE}' ? baseStage(root) : await continued(await stages.get(from)!, root);
    for (const line of lines) {
      const [, instruction, rest] = /^(\w+) +(.*)$/.exec(line)!;
      const words = rest.split(/ +/).map((word) => expand(word, { ...stage.args, ...stage.env }));
      const pairs = words.map((word) => word.split(/=(.*)/, 2));
      if (instruction === 'RUN') await runLine(stage, rest);
      else if (instruction === 'COPY') await copy(stage, words, stages);
      else if (instruction === 'ARG') for (const [name, value] of pairs) stage.args[name] = buildArgs[name] ?? value;
      else if (instruction === 'ENV') Object.assign(stage.env, Object.fromEntries(pairs));
      else if (instruction === 'WORKDIR') mkdirSync(join(root, (stage.workdir = words[0])), { recursive: true });
      else if (instruction === 'USER') stage.user = words[0];
      else if (instruction === 'VOLUME') stage.volumes = words;
      else if (instruction === 'EXPOSE') stage.ports = words.map(Number);
      else if (instruction === 'ENTRYPOINT') stage.entrypoint = JSON.parse(rest);
      else if (instruction === 'CMD') stage.cmd = JSON.parse(rest);
      else throw new Error(`Cannot follow this line of the Dockerfile: ${line}`);
    }
    return stage;
  }

  for (const section of sections) {
    const [heading, ...lines] = section.split('\n').filter((line) => line.trim());
    const [from, name = ''] = heading.split(' AS ');
    stages.set(name, follow(from, lines));
  }
  // All must have ended before the folder can be removed.
  await Promise.allSettled(stages.values());
  return (await Promise.all(stages.values())).at(-1)!;
}

function baseStage(root: string): Stage {
  createBase(root);
  const env = { PATH: '/usr/local/bin:/usr/sbin:/usr/bin' };
  return {
    root,
    env,
    workdir: '/',
    user: '0:0',
    entrypoint: [],
    cmd: [],
    ports: [],
    volumes: [],
    args: {},
    mounts: [],
  };
}

async function continued(parent: Stage, root: string): Promise<Stage> {
  await run('cp', ['--archive', '--link', parent.root, root]);
  return { ...parent, root, env: { ...parent.env }, args: {} };
}

function expand(word: string, variables: Record<string, string>) {
  return word.replaceAll(/\$\{(\w+)(?::\+([^}]*))?\}/g, (_, name, ifSet) =>
    variables[name] ? (ifSet ?? variables[name]) : '',
  );
}

async function copy(stage: Stage, words: string[], stages: Map<string, Promise<Stage>>) {
  const from = /^--from=(.*)/.exec(words[0])?.[1];
  const origin = from ? (await stages.get(from)!).root : packagePath();
  const destination = words.at(-1)!;
  for (const path of words.slice(from ? 1 : 0, -1)) {
    const source = join(origin, path);
    const isFileIntoFolder = destination.endsWith('/') && statSync(source).isFile();
    const target = join(stage.root, resolve(stage.workdir, destination), isFileIntoFolder ? basename(path) : '');
    mkdirSync(dirname(target), { recursive: true });
    if (from) await run('cp', ['--archive', '--link', '--no-target-directory', source, target]);
    else cpSync(source, target, { recursive: true, filter: isInContext });
  }
}

function isInContext(path: string) {
  const name = relative(packagePath(), path);
  return name === '' || !ignored.ignores(name);
}

/** Runs the line in the stage. The lines that need the network are the exceptions. */
async function runLine(stage: Stage, line: string) {
  const debian = /apt-get install((?: +[\w.+-]+)+)/.exec(line)?.[1].match(/(?<= )\w\S*/g);
  if (debian) {
    // The stage sees this machine's /usr, so they must be there.
    await run('dpkg', ['--status', ...debian]);
  } else if (line.startsWith('npm ci --include=dev ')) {
    stage.mounts.push({
      source: packagePath('node_modules'),
      target: join(stage.workdir, 'node_modules'),
      readOnly: true,
    });
  } else if (/^npm ci( --[\w=-]+)*$/.test(line)) {
    // npm hands its own settings down to a script, the project's folder included.
    const cwd = join(stage.root, stage.workdir);
    await run('npm', [...line.split(' ').slice(1), '--prefer-offline', `--prefix=${cwd}`], { cwd });
  } else {
    // A user namespace that an ordinary user makes has no second user to give files to.
    const command = ['sh', '-c', IS_ROOT ? line : line.replaceAll(' -o 1000 ', ' ')];
    await startContainer({ ...stage, command, env: { ...stage.args, ...stage.env }, readOnlyRoot: false }).result();
  }
}
