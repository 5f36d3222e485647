import { once } from 'node:events';
import { type IncomingMessage, type OutgoingHttpHeaders, request as httpRequest } from 'node:http';
import { request as httpsRequest } from 'node:https';
import { deadlineIn, locateForAdmin } from '#outbound';

const LOOKUP_MS = 5000;
const SILENCE_MS = 60_000;

interface Message {
  signal: AbortSignal;
  headers?: OutgoingHttpHeaders;
  /** Makes it a POST. */
  body?: string;
}

/** One request to an address that the operator chose. It follows no redirect. */
export async function send(address: string, { signal, headers, body }: Message): Promise<IncomingMessage> {
  const { url, lookup } = await locateForAdmin(address, deadlineIn(LOOKUP_MS));
  const request = (url.protocol === 'https:' ? httpsRequest : httpRequest)(url, {
    method: body === undefined ? 'GET' : 'POST',
    headers: { 'user-agent': 'frontdesk', ...headers },
    timeout: SILENCE_MS,
    lookup,
    signal,
  });
  request.on('timeout', () => request.destroy(new Error(`${url.origin} fell silent`)));
  // A failure after the headers reaches us through the response.
  request.on('error', () => {});
  const [response] = (await once(request.end(body), 'response')) as [IncomingMessage];
  return response;
}
