import type { InteragentMessage, NewMessage, ProposalSummary } from '#client';

export interface MessageSummary {
  /** A proposal's move, such as "accepted". */
  move?: string;
  text?: string;
  /** The payload and the sender's other fields, if they hold more than that. */
  details?: object;
}

const ENVELOPE_KEYS = ['schema', 'session_id', 'turn', 'timestamp', 'message_type', 'from', 'to'];

/** As the CLI sends text. `skip_repeat` makes it safe to send again after a lost answer. */
export function textMessage(to: string, sessionId: string, text: string | undefined): NewMessage {
  if (!text) throw new Error('Write a message first.');
  return { to, session_id: sessionId, message_type: 'message', payload: { text }, skip_repeat: true };
}

/** Extracts the readable parts of a message, whose payload may be any JSON. */
export function summarizeMessage(message: InteragentMessage, proposal?: ProposalSummary): MessageSummary {
  const { payload } = message;
  const fields = (typeof payload === 'object' ? { ...payload } : { text: payload }) as Record<string, unknown>;
  const move = proposal && moveIn(message, fields, proposal);
  const words = move ? fields.note : fields.text;
  const text = typeof words === 'string' ? words : undefined;
  const told = [
    ...(move ? ['type', 'status', 'withdrawn', 'automatic'] : []),
    ...(text === undefined ? [] : [move ? 'note' : 'text']),
  ];
  const own = Object.entries(message).filter(([key]) => !ENVELOPE_KEYS.includes(key));
  const hasMore =
    own.some(([key]) => key !== 'payload') ||
    Object.entries(fields).some(([key, value]) => value !== undefined && !told.includes(key));
  return { move, text, details: hasMore ? Object.fromEntries(own) : undefined };
}

/**
 * A team can send a report of its own, so a status report counts as a move only if the proposal's state confirms it.
 */
function moveIn(
  { message_type, from }: InteragentMessage,
  { type, status, automatic }: Record<string, unknown>,
  proposal: ProposalSummary,
): string | undefined {
  if (message_type !== 'status-report' || type !== 'proposal-status') return undefined;
  if (from.agent_id === proposal.from) return status === 'rejected' && proposal.withdrawn ? 'withdrew it' : undefined;
  if (status === 'accepted' && proposal.accepted_at) return 'accepted it';
  if (status !== proposal.status || proposal.withdrawn) return undefined;
  if (status === 'implemented') return automatic ? 'published the capability' : 'implemented it';
  return status === 'rejected' ? 'rejected it' : undefined;
}
