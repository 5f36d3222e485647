import { appendFile, readFile } from 'node:fs/promises';
import type { Fault } from '#manifest';
import { lacksTokenPermission } from '../../shared/credentials/github-token.js';
import { fileError } from '../../shared/files.js';
import { type Environment, setting } from '../../shared/io.js';
import type { Context } from '../../shared/terminal/context.js';
import { printable } from '../../shared/terminal/printable.js';
import type { JobReport, Platform, Trigger } from './platform.js';

interface GitHubEvent {
  repository?: { id?: number; default_branch?: string };
  pull_request?: { head?: { repo?: { id?: number } | null } };
}

const PUBLISH_EVENTS = ['push', 'workflow_dispatch'];

export function gitHub({ io }: Context): Platform {
  return {
    root: setting(io.env, 'GITHUB_WORKSPACE'),
    trigger: () => triggerOf(io.env),
    async report({ faults, markdown }: JobReport): Promise<void> {
      // Written around `Output`, which would escape workflow commands. The runner reads them on stderr too, so stdout
      // stays the result.
      for (const fault of faults) io.stderr.write(`${annotation(fault)}\n`);
      const file = setting(io.env, 'GITHUB_STEP_SUMMARY');
      if (file === undefined) return;
      await appendFile(file, markdown).catch((error: unknown) => {
        throw fileError('write', 'the job summary', error);
      });
    },
  };
}

async function triggerOf(env: Environment): Promise<Trigger> {
  const name = setting(env, 'GITHUB_EVENT_NAME') ?? '';
  const { repository, pull_request } = await readEvent(env);
  const isFork = pull_request !== undefined && pull_request.head?.repo?.id !== repository?.id;
  const isOnDefaultBranch = env.GITHUB_REF === `refs/heads/${repository?.default_branch}`;
  return {
    isPullRequest: name.startsWith('pull_request') || name === 'merge_group',
    // Dependabot's runs are as restricted as a fork's.
    lacksIdentity: lacksTokenPermission(env) && (isFork || env.GITHUB_ACTOR === 'dependabot[bot]'),
    // A schedule runs only on the default branch, and its event need not name it.
    isDefaultBranch: name === 'schedule' || (PUBLISH_EVENTS.includes(name) && isOnDefaultBranch),
  };
}

async function readEvent(env: Environment): Promise<GitHubEvent> {
  const file = setting(env, 'GITHUB_EVENT_PATH');
  try {
    return file === undefined ? {} : (JSON.parse(await readFile(file, 'utf8')) as GitHubEvent);
  } catch (error) {
    throw fileError('read', "GitHub's event file", error);
  }
}

function annotation({ severity, file, line, column, code, message, fix }: Fault): string {
  const place = `file=${escapeProperty(file)},line=${escapeProperty(line)},col=${escapeProperty(column)}`;
  const command = severity === 'error' ? 'error' : 'warning';
  return `::${command} ${place},title=${escapeProperty(code)}::${escapeData(`${message} ${fix}`)}`;
}

function escapeData(text: string): string {
  return printable(text).replaceAll('%', '%25');
}

function escapeProperty(value: string | number): string {
  return escapeData(String(value)).replaceAll(':', '%3A').replaceAll(',', '%2C');
}
