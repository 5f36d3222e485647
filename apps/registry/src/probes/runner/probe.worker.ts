import { parentPort, workerData } from 'node:worker_threads';
import type { ProbeResult } from '#manifest';
import { Dialler, type DiallerOptions, type ProbeRequest, probeServer } from '#outbound';

export type Asked = [id: number, request: ProbeRequest];
export type Answered = [id: number, result: ProbeResult];

const dialler = new Dialler(workerData as DiallerOptions);

async function answer([id, request]: Asked): Promise<void> {
  parentPort?.postMessage([id, await probeServer(dialler, request)] satisfies Answered, []);
}

parentPort?.on('message', (asked: Asked) => void answer(asked));
