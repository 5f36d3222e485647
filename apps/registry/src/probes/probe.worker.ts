import { workerData } from 'node:worker_threads';
import type { ProbeResult } from '#manifest';
import { Dialler, type DiallerOptions, type ProbeRequest, probeServer } from '#outbound';

// Tinypool puts its own data first.
const [, options] = workerData as [unknown, DiallerOptions];
const dialler = new Dialler(options);

export default function probe(request: ProbeRequest): Promise<ProbeResult> {
  return probeServer(dialler, request);
}
