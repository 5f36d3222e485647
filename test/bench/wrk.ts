import { execFile } from 'node:child_process';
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

/** One load on its own, for when another would disturb it. */
export async function readRate(load: Load, seconds: number) {
  const run = startPaused(load);
  await run.takeTurn(seconds * 1000);
  return run.finish();
}

async function inTurns(loads: Load[]) {
  const runs = loads.map(startPaused);
  for (let turn = 0; turn < TURNS; turn++) for (const run of runs) await run.takeTurn(TURN_MS);
  const rates: number[] = [];
  for (const run of runs) rates.push(await run.finish());
  return rates;
}

function startPaused({ url, hosts, headers = [] }: Load) {
  const options = ['-t1', '-c32', '-d1h', '--timeout', '20s', '-s', SCRIPT, ...headers.flatMap((line) => ['-H', line])];
  const [command, ...args] = [...ON_LOAD_CORE, 'wrk', ...options, url + DOCUMENT, '--', String(hosts)];
  const output = promisify(execFile)(command, args);
  const { child } = output;
  child.kill('SIGSTOP');
  let activeMs = 0;

  async function resumeUntil(end: () => Promise<unknown>) {
    const start = performance.now();
    child.kill('SIGCONT');
    await end();
    activeMs += performance.now() - start;
  }

  return {
    takeTurn: (ms: number) => resumeUntil(() => setTimeout(ms).then(() => child.kill('SIGSTOP'))),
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
