import { execFile } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { parse, parseAllDocuments } from 'yaml';

type Values = Record<string, string | undefined>;
type Declared = Record<string, { default?: string }>;

interface Job {
  cwd: string;
  env: Values;
}

const read = (path: string) => readFileSync(new URL(`../../deploy/${path}`, import.meta.url), 'utf8');

export const ACTION = parse(read('github/action.yml'));
const [header, body] = parseAllDocuments(read('gitlab/templates/frontdesk.yml')).map((document) => document.toJS());
export const COMPONENT = { inputs: header.spec.inputs as Declared, job: Object.values<any>(body)[0] };

/** Runs the action's steps as the runner does, up to the first that fails. */
export async function runAction(inputs: Values, { cwd, env }: Job) {
  let result = { code: 0, log: '' };
  for (const step of ACTION.runs.steps) {
    const own = Object.entries<string>(step.env).map(([name, text]) => [name, fill(text, ACTION.inputs, inputs)]);
    const { code, log } = await bash(step.run, { cwd, env: { ...env, ...Object.fromEntries(own) } });
    result = { code, log: result.log + log };
    if (code !== 0) break;
  }
  return result;
}

/** Runs the component's script in one shell, with the ID tokens that it declares. */
export async function runComponent(inputs: Values, { cwd, env }: Job, sign: (audience: string) => Promise<string>) {
  const { variables, id_tokens, script } = COMPONENT.job;
  const own: Values = {};
  for (const [name, { value }] of Object.entries<any>(variables)) own[name] = fill(value, COMPONENT.inputs, inputs);
  for (const [name, { aud }] of Object.entries<any>(id_tokens))
    own[name] = await sign(fill(aud, COMPONENT.inputs, inputs));
  return bash(script.join('\n'), { cwd, env: { ...env, ...own } });
}

function fill(text: string, declared: Declared, given: Values) {
  return text.replace(/\$(?:\{\{|\[\[) inputs\.([\w-]+) (?:\}\}|\]\])/g, (_, name: string) => {
    if (!declared[name]) throw new Error(`The input ${name} is not declared`);
    return given[name] ?? declared[name].default ?? '';
  });
}

function bash(script: string, job: Job) {
  return new Promise<{ code: number; log: string }>((resolve) => {
    execFile('bash', ['--noprofile', '--norc', '-eo', 'pipefail', '-c', script], job, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code) : 0, log: stdout + stderr }),
    );
  });
}
