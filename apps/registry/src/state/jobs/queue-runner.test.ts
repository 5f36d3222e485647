import { expect, it, onTestFinished, vi } from 'vitest';
import { QueueRunner } from './queue-runner.js';

/** A runner of four places on an endless backlog. Its clock moves only by the 100 ms that each take lasts. */
async function backlogged() {
  const clock = { now: 0 };
  const takes: number[] = [];
  const running: (() => void)[] = [];
  let settled = 0;
  const spy = vi.spyOn(performance, 'now').mockImplementation(() => clock.now);
  const run = () => new Promise<undefined>((resolve) => running.push(() => resolve(undefined)));
  const runner = new QueueRunner(
    { name: 'test', concurrency: 4, pollMs: 1, leaseSeconds: 60, run },
    {
      async take(count) {
        takes.push(count);
        clock.now += 100;
        return Array.from({ length: count }, () => ({ id: 'id', data: {} }));
      },
      settle: async ({ done }) => void (settled += done.length),
    },
    console as any,
  );
  onTestFinished(() => runner.stop().then(() => spy.mockRestore()));
  runner.start();
  await vi.waitFor(() => expect(running).toHaveLength(4));

  /** Resolves after the poll that settles the job. */
  async function finishOne() {
    const expected = settled + 1;
    running.shift()!();
    await vi.waitFor(() => expect(settled).toBe(expected));
  }
  return { clock, takes, finishOne };
}

it('takes from a backlog only when half of the places are free', async () => {
  const { takes, finishOne } = await backlogged();
  await finishOne();
  expect(takes).toEqual([4]);
  await finishOne();
  expect(takes).toEqual([4, 2]);
});

it('fills a single place after a pause, so that slow jobs hold up no others', async () => {
  const { clock, takes, finishOne } = await backlogged();
  await finishOne();
  clock.now += 2000;
  await vi.waitFor(() => expect(takes).toEqual([4, 1]));
});
