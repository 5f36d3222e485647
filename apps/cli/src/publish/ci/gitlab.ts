import { createHash } from 'node:crypto';
import { writeFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import type { Fault } from '#manifest';
import { fileError } from '../../shared/files.js';
import { type Environment, type Io, setting } from '../../shared/io.js';
import type { Context } from '../../shared/terminal/context.js';
import type { JobReport, Platform, Trigger } from './platform.js';

const PULL_REQUEST_SOURCES = ['merge_request_event', 'external_pull_request_event'];

export function gitLab({ io }: Context): Platform {
  return {
    root: setting(io.env, 'CI_PROJECT_DIR'),
    trigger: async () => triggerOf(io.env),
    async report({ faults, markdown }: JobReport): Promise<void> {
      await writeArtifact(io, 'frontdesk-code-quality.json', `${JSON.stringify(codeQuality(faults), undefined, 2)}\n`);
      await writeArtifact(io, 'frontdesk-summary.md', markdown);
    },
  };
}

function triggerOf(env: Environment): Trigger {
  const target = setting(env, 'CI_MERGE_REQUEST_PROJECT_ID');
  const branch = setting(env, 'CI_COMMIT_BRANCH');
  return {
    isPullRequest: target !== undefined || PULL_REQUEST_SOURCES.includes(env.CI_PIPELINE_SOURCE ?? ''),
    // A pipeline that runs in a fork has a token, but it is the fork's.
    lacksIdentity: target !== undefined && target !== env.CI_PROJECT_ID,
    isDefaultBranch: branch !== undefined && branch === env.CI_DEFAULT_BRANCH,
  };
}

function codeQuality(faults: Fault[]): object[] {
  const seen = new Map<string, number>();
  return faults.map(({ severity, code, file, line, message, fix }) => {
    // The fingerprint leaves out the line, so that GitLab does not report a fault as new when it has only moved.
    const identity = JSON.stringify([file, code, message]);
    const occurrence = (seen.get(identity) ?? 0) + 1;
    seen.set(identity, occurrence);
    return {
      description: `${message} ${fix}`,
      check_name: code,
      fingerprint: createHash('sha256').update(`${identity}${occurrence}`).digest('hex'),
      severity: severity === 'error' ? 'major' : 'minor',
      location: { path: file, lines: { begin: line } },
    };
  });
}

async function writeArtifact(io: Io, file: string, text: string): Promise<void> {
  await writeFile(resolve(io.cwd, file), text).catch((error: unknown) => {
    throw fileError('write', file, error);
  });
}
