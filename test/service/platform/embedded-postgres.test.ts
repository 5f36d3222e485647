import { spawn } from 'node:child_process';
import { chmodSync, existsSync, readFileSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { startEmbeddedPostgres } from '../../../apps/registry/src/platform/database/embedded/embedded-postgres.js';
import { lockFolder } from '../../../apps/registry/src/platform/database/embedded/folder-lock.js';
import { initialisedFolder, postmasterPid, scratchFolder, startHolder, tracesOf } from '../../support/embedded.js';
import { eventually, processesMatching } from '../../support/processes.js';
import { query } from '../../support/sql.js';

const WRITE = "CREATE TABLE notes AS SELECT 'Grüße 🌍' AS body";
const READ = 'SELECT body FROM notes';
const WRITTEN = [{ body: 'Grüße 🌍' }];

async function start(dataDir: string, warnings: string[] = []) {
  const postgres = await startEmbeddedPostgres({ dataDir, log: { info() {}, warn: (text) => warnings.push(text) } });
  onTestFinished(() => postgres.stop());
  return postgres;
}

/** Waits until initdb is writing, and returns the name of the folder that it writes to. */
function initdbUnderWay(dataDir: string): Promise<string> {
  return eventually(() => {
    const draft = readdirSync(join(dataDir, 'postgres')).find((name) => name.startsWith('draft-')) ?? 'none';
    expect(existsSync(join(dataDir, 'postgres', draft, 'PG_VERSION'))).toBe(true);
    return draft;
  });
}

describe('in normal use', () => {
  it('starts again after its folder was opened up to a group, as on a Kubernetes volume', async () => {
    const dataDir = initialisedFolder();
    const first = await start(dataDir);
    await query(first.url, WRITE);
    await first.stop();
    chmodSync(join(dataDir, 'postgres/data'), 0o2770);
    expect(await query((await start(dataDir)).url, READ)).toEqual(WRITTEN);
  });

  it('is durable, UTF-8, on loopback only and behind a password', async () => {
    const dataDir = join(scratchFolder(), 'new', 'data');
    const { url } = await start(dataDir);

    const rows = await query<{ name: string; setting: string }>(url, 'SELECT name, setting FROM pg_settings');
    expect(Object.fromEntries(rows.map(({ name, setting }) => [name, setting]))).toMatchObject({
      server_encoding: 'UTF8',
      fsync: 'on',
      listen_addresses: '127.0.0.1',
      unix_socket_directories: '',
    });
    await expect(query(url.replace(/:\w+@/, ':wrong@'), 'SELECT 1')).rejects.toThrow('password authentication failed');
    expect(statSync(dataDir)).toMatchObject({ uid: process.getuid?.(), mode: 0o40700 });
    expect(statSync(join(dataDir, 'postgres/password')).mode).toBe(0o100600);
  });

  it('leaves nothing behind on stop and keeps its data, also under a long path with odd characters', async () => {
    const dataDir = join(scratchFolder(), `it's a löng ${'name '.repeat(25)}`, 'data');
    const first = await start(dataDir);
    await query(first.url, WRITE);
    expect(tracesOf(dataDir)).not.toEqual([]);

    await first.stop();
    expect(tracesOf(dataDir)).toEqual([]);
    expect(readdirSync(dataDir)).toEqual(['postgres']);
    expect(await query((await start(dataDir)).url, READ)).toEqual(WRITTEN);
  });
});

describe('refusals', () => {
  it('refuses a folder that another process uses, and leaves that one running', async () => {
    const dataDir = initialisedFolder();
    const url = await startHolder(dataDir).url;
    const pid = postmasterPid(dataDir);

    await expect(start(dataDir)).rejects.toThrow(`${dataDir} is in use by another Frontdesk`);
    expect(await query(url, 'SELECT 1 AS one')).toEqual([{ one: 1 }]);
    expect(postmasterPid(dataDir)).toBe(pid);
  });

  it('gives a folder to exactly one of several that ask at once', async () => {
    const folder = scratchFolder();
    const outcomes = await Promise.allSettled([1, 2, 3, 4].map(() => lockFolder(folder)));
    const releases = outcomes.flatMap((outcome) => (outcome.status === 'fulfilled' ? [outcome.value] : []));
    await Promise.all(releases.map((release) => release()));
    expect(releases).toHaveLength(1);
  });

  it('names the setting to change when the folder cannot be made', async () => {
    const file = join(scratchFolder(), 'file');
    writeFileSync(file, '');
    await expect(start(join(file, 'data'))).rejects.toThrow('Set FRONTDESK_DATA_DIR');
  });

  it('says why a damaged cluster does not start, and lets go of the folder', async () => {
    const dataDir = initialisedFolder();
    await (await start(dataDir)).stop();

    writeFileSync(join(dataDir, 'postgres/data/PG_VERSION'), '9.6\n');
    await expect(start(dataDir)).rejects.toThrow(/did not start[^]*initialized by PostgreSQL version 9.6/);
    rmSync(join(dataDir, 'postgres/password'));
    await expect(start(dataDir)).rejects.toThrow(/password file .* is missing/);
    expect(tracesOf(dataDir)).toEqual([]);
  });
});

describe('Ctrl-C', () => {
  it('leaves Postgres up until the service has finished, then leaves nothing', async () => {
    const dataDir = initialisedFolder();
    const holder = startHolder(dataDir);
    await holder.url;

    expect(await holder.signal('SIGINT')).toBe(0);
    expect(tracesOf(dataDir)).toEqual([]);
  });

  it('leaves nothing when it comes during start-up', async () => {
    const dataDir = scratchFolder();
    const holder = startHolder(dataDir);
    await initdbUnderWay(dataDir);

    expect(await holder.signal('SIGINT')).toBe(0);
    expect(tracesOf(dataDir)).toEqual([]);
  });
});

describe('kill -9', () => {
  it('of Node ends Postgres too, and the data is there afterwards', async () => {
    const dataDir = initialisedFolder();
    const holder = startHolder(dataDir);
    await query(await holder.url, WRITE);

    await holder.signal('SIGKILL');
    await eventually(() => expect(tracesOf(dataDir)).toEqual([]));
    expect(await query((await start(dataDir)).url, READ)).toEqual(WRITTEN);
  });

  it('of Postgres brings it back on the same URL, even with a backend that is still busy', async () => {
    const dataDir = initialisedFolder();
    const warnings: string[] = [];
    const { url } = await start(dataDir, warnings);
    await query(url, WRITE);
    const busy = query(url, 'DO $$ BEGIN LOOP END LOOP; END $$').catch(() => 'ended');
    const findBusy = "SELECT FROM pg_stat_activity WHERE query LIKE 'DO %'";
    await eventually(async () => expect(await query(url, findBusy)).toHaveLength(1));

    process.kill(postmasterPid(dataDir), 'SIGKILL');
    expect(await busy).toBe('ended');
    expect(await eventually(() => query(url, READ))).toEqual(WRITTEN);
    expect(warnings[0]).toContain('being restarted: SIGKILL');
  });

  it('of Postgres just before stop does not bring it back', async () => {
    const dataDir = initialisedFolder();
    const warnings: string[] = [];
    const postgres = await start(dataDir, warnings);

    process.kill(postmasterPid(dataDir), 'SIGKILL');
    await eventually(() => expect(warnings).not.toEqual([]));
    await postgres.stop();
    expect(tracesOf(dataDir)).toEqual([]);
  });

  it("of both spares a program that has since got Postgres's pid", async () => {
    const dataDir = initialisedFolder();
    const holder = startHolder(dataDir);
    await query(await holder.url, WRITE);
    const pid = postmasterPid(dataDir);
    // Suspended first, so that it cannot shut down cleanly in between.
    process.kill(pid, 'SIGSTOP');
    await holder.signal('SIGKILL');
    process.kill(pid, 'SIGKILL');

    // Postgres believes a pid file only if the process belongs to its own user.
    const pidFile = join(dataDir, 'postgres/data/postmaster.pid');
    const stranger = spawn('sleep', ['600'], { uid: statSync(pidFile).uid, cwd: '/' });
    onTestFinished(() => void stranger.kill());
    writeFileSync(pidFile, readFileSync(pidFile, 'utf8').replace(/^\d+/, String(stranger.pid)));

    expect(await query((await start(dataDir)).url, READ)).toEqual(WRITTEN);
    expect(stranger).toMatchObject({ exitCode: null, signalCode: null });
  });

  it('of Node is survived when the orphaned Postgres does not end by itself', async () => {
    const dataDir = initialisedFolder();
    const holder = startHolder(dataDir);
    await query(await holder.url, WRITE);
    const orphan = postmasterPid(dataDir);
    process.kill(orphan, 'SIGSTOP');
    await holder.signal('SIGKILL');

    expect(await query((await start(dataDir)).url, READ)).toEqual(WRITTEN);
    expect(processesMatching('--cluster_name').map(({ pid }) => pid)).not.toContain(orphan);
  });

  it('of Node and initdb during the first start is survived', async () => {
    const dataDir = scratchFolder();
    const holder = startHolder(dataDir);
    const initdb = processesMatching(await initdbUnderWay(dataDir));
    expect(initdb).not.toEqual([]);
    const killed = holder.signal('SIGKILL');
    for (const { pid } of initdb) process.kill(pid, 'SIGKILL');
    await killed;

    await query((await start(dataDir)).url, WRITE);
    expect(readdirSync(join(dataDir, 'postgres')).filter((name) => name.startsWith('draft-'))).toEqual([]);
  });
});
