import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { DOCUMENT } from '../support/api.js';
import { ON_LOAD_CORE } from './lab.js';

const SCRIPT = new URL('hosts.lua', import.meta.url).pathname;
const ROUNDS = 11;
const SECONDS = 2;

export interface Load {
  url: string;
  /** How many teams' hosts the requests are spread over. */
  hosts: number;
  headers?: string[];
}

/** Document reads per second. Any failed request fails the run. */
export async function readRate({ url, hosts, headers = [] }: Load, seconds = SECONDS) {
  const options = ['-t1', '-c32', `-d${seconds}s`, '-s', SCRIPT, ...headers.flatMap((header) => ['-H', header])];
  const [command, ...args] = [...ON_LOAD_CORE, 'wrk', ...options, url + DOCUMENT, '--', String(hosts)];
  const { stdout } = await promisify(execFile)(command, args);
  if (/Non-2xx|Socket errors/.test(stdout)) throw new Error(stdout);
  return Number(/Requests\/sec:\s*([\d.]+)/.exec(stdout)![1]);
}

/** Runs the loads in turn, round after round and in alternating order, and returns each one's rates. */
export async function sideBySide<Name extends string>(loads: Record<Name, Load>) {
  const entries = Object.entries(loads) as [Name, Load][];
  const rates = Object.fromEntries(entries.map(([name]) => [name, [] as number[]])) as Record<Name, number[]>;
  for (const [, load] of entries) await readRate(load);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [name, load] of round % 2 ? entries.toReversed() : entries) rates[name].push(await readRate(load));
  }
  return rates;
}
