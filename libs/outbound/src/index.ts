import type { ProbeResult } from '#manifest';

/** Plain JSON, so that it can be handed to another thread. */
export interface DiallerOptions {
  allowLoopback: boolean;
}

export class Dialler {
  constructor(readonly options: DiallerOptions) {}

  /** Sends no credential and follows no redirect. Rejects with a `DialError`. */
  post(
    _url: string,
    _request: { headers: Record<string, string>; body: string; deadlineMs: number },
  ): Promise<Response> {
    return Promise.reject(new Error('not built'));
  }
}

export class DialError extends Error {
  readonly reason: string = '';
  readonly blocked: boolean = false;
}

export interface ProbeRequest {
  /** Whose credentials may be used. */
  orgId: string;
  endpoint: string;
  fallbacks: string[];
  deadlineMs: number;
  /** If the offer still has this digest, the result leaves it out. */
  knownDigest?: string;
}

export function probeServer(_dialler: Dialler, _request: ProbeRequest): Promise<ProbeResult> {
  return Promise.resolve({ status: 'down' });
}
