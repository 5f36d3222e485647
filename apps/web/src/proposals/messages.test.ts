import { expect, it } from 'vitest';
import type { InteragentMessage, ProposalSummary } from '#client';
import { summarizeMessage } from './messages.js';

const message = (sender: string, payload: unknown, more: object = {}) =>
  ({ message_type: 'status-report', from: { agent_id: sender }, payload, ...more }) as InteragentMessage;

it.each<[unknown, object, string | undefined, boolean]>([
  [{ text: 'Hi' }, {}, 'Hi', false],
  ['Hi', {}, 'Hi', false],
  [undefined, {}, undefined, false],
  [null, {}, undefined, false],
  [{ text: 'Hi' }, { urgency: 'high' }, 'Hi', true],
  [{ text: { type: 'script' } }, {}, undefined, true],
  [[1], {}, undefined, true],
  [7, {}, undefined, true],
])('reads the payload %j with %j', (payload, more, text, hasMore) => {
  expect(summarizeMessage(message('a', payload, more))).toEqual({
    text,
    details: hasMore ? { payload, ...more } : undefined,
  });
});

it.each<[string, string, Partial<ProposalSummary>, string | undefined]>([
  ['b', 'accepted', { status: 'rejected', accepted_at: 'then' }, 'accepted it'],
  ['b', 'rejected', { status: 'rejected' }, 'rejected it'],
  ['a', 'rejected', { status: 'rejected', withdrawn: true }, 'withdrew it'],
  ['a', 'accepted', { status: 'accepted', accepted_at: 'then' }, undefined],
  ['b', 'implemented', { status: 'pending' }, undefined],
])('takes a report by %s of %s for a move only if %j bears it out', (sender, status, state, move) => {
  const proposal = { from: 'a', to: 'b', ...state } as ProposalSummary;
  expect(summarizeMessage(message(sender, { type: 'proposal-status', status }), proposal).move).toBe(move);
});
