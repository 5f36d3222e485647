import { createHash } from 'node:crypto';
import { printableJson } from '../../shared/terminal/printable.js';
import type { Transcript } from './read-conversation.js';

const MAX_NAME = 80;
const WINDOWS_DEVICE = /^(?:con|prn|aux|nul|com\d|lpt\d)$/;

/** One part of a path or a ref. Different texts get different names, even where a file system ignores case. */
export function safeName(text: string): string {
  const plain = !WINDOWS_DEVICE.test(text) && text.length <= MAX_NAME && /^[a-z0-9][a-z0-9_-]*$/.test(text);
  if (plain) return text;
  const readable = text.toLowerCase().match(/[a-z0-9]+/g) ?? [];
  // The plus keeps this apart from every plain name.
  return `${readable.join('-').slice(0, 40) || 'x'}+${createHash('sha256').update(text).digest('hex').slice(0, 16)}`;
}

/**
 * The messages as files, by path, in turn order. Both domains are in each name, since a domain may use one session id
 * with several others.
 */
export function transcriptFiles({ conversation, messages }: Transcript): Map<string, string> {
  const folder = `transport/sessions/${safeName(conversation.session_id)}`;
  return new Map(
    messages.map((message) => {
      const turn = safeName(String(message.turn).padStart(3, '0'));
      const name = `${turn}-from-${safeName(message.from.agent_id)}-to-${safeName(message.to.agent_id)}.json`;
      return [`${folder}/${name}`, `${printableJson(message)}\n`];
    }),
  );
}
