import { parentPort, workerData } from 'node:worker_threads';
import type { ProbeResult } from '#manifest';
import { Dialler, type DiallerOptions, type ProbeRequest, probeServer } from '#outbound';

export type WorkerRequest = [id: number, request: ProbeRequest];
export type WorkerReply = [id: number, result: ProbeResult];

const dialler = new Dialler(workerData as DiallerOptions);

async function answer([id, request]: WorkerRequest): Promise<void> {
  parentPort?.postMessage([id, await probeServer(dialler, request)] satisfies WorkerReply, []);
}

parentPort?.on('message', (message: WorkerRequest) => void answer(message));
