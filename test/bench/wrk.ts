import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { setTimeout } from 'node:timers/promises';
import { promisify } from 'node:util';
import { DOCUMENT } from '../support/api.js';
import { ON_LOAD_CORE } from './lab.js';

const SCRIPT = new URL('hosts.lua', import.meta.url).pathname;
const ROUNDS = 5;
const TURNS = 50;
const TURN_MS = 100;

export interface Load {
  url: string;
  /** How many teams' hosts the requests are spread over. */
  hosts: number;
  headers?: string[];
  turnMs?: number;
  /** Processes that are stopped during this load's turns. */
  without?: number[];
}

/**
 * Each load's document reads per second, round by round, after one round to warm up. Within a round the loads take
 * short turns, alone on the machine, because a shared machine's speed can halve from one second to the next.
 */
export async function sideBySide<Name extends string>(loads: Record<Name, Load>) {
  const rounds: number[][] = [];
  while (rounds.length <= ROUNDS) rounds.push(await inTurns(Object.values(loads)));
  const rates = Object.keys(loads).map((name, index) => [name, rounds.slice(1).map((round) => round[index])]);
  return Object.fromEntries(rates) as Record<Name, number[]>;
}

/** One round: each load's reads per second. */
export async function inTurns(loads: Load[], turns = TURNS) {
  const runs = [];
  for (const load of loads) runs.push(await startPaused(load));
  for (let turn = 0; turn < turns; turn++) for (const run of runs) await run.takeTurn();
  const rates: number[] = [];
  for (const run of runs) rates.push(await run.finish());
  return rates;
}

async function startPaused({ url, hosts, headers = [], turnMs = TURN_MS, without = [] }: Load) {
  const options = ['-t1', '-c32', '-d1h', '--timeout', '20s', '-s', SCRIPT, ...headers.flatMap((line) => ['-H', line])];
  const [command, ...args] = [...ON_LOAD_CORE, 'wrk', ...options, url + DOCUMENT, '--', String(hosts)];
  const output = promisify(execFile)(command, args);
  const { child } = output;
  await once(child.stderr!, 'data');
  child.kill('SIGSTOP');
  let activeMs = 0;

  async function resumeUntil(end: () => Promise<unknown>) {
    const start = performance.now();
    child.kill('SIGCONT');
    await end();
    activeMs += performance.now() - start;
  }

  return {
    async takeTurn() {
      for (const pid of without) process.kill(pid, 'SIGSTOP');
      await resumeUntil(() => setTimeout(turnMs).then(() => child.kill('SIGSTOP')));
      for (const pid of without) process.kill(pid, 'SIGCONT');
    },
    /** Any failed request fails the run. */
    async finish() {
      // Repeated, since wrk's main thread sleeps on if its other thread takes the signal.
      const interrupts = setInterval(() => child.kill('SIGINT'), 10);
      await resumeUntil(() => output).finally(() => clearInterval(interrupts));
      const { stdout } = await output;
      if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout);
      return Number(/(\d+) requests in/.exec(stdout)![1]) / (activeMs / 1000);
    },
  };
}
