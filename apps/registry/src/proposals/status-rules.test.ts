import { expect, it } from 'vitest';
import { needsMove } from './status-rules.js';

function outcomes(orgId: string, state: string) {
  const withdrawn = state === 'withdrawn';
  const proposal = { fromOrg: 'sender', toOrg: 'recipient', status: withdrawn ? 'rejected' : state, withdrawn };
  return (['accepted', 'implemented', 'rejected'] as const).map((target) => {
    try {
      return needsMove(proposal, orgId, target) ? 'moves' : 'stays';
    } catch (error: any) {
      return error.code;
    }
  });
}

it.each([
  ['recipient', 'pending', 'moves wrong_state moves'],
  ['recipient', 'accepted', 'stays moves moves'],
  ['recipient', 'implemented', 'wrong_state stays wrong_state'],
  ['recipient', 'rejected', 'wrong_state wrong_state stays'],
  ['recipient', 'withdrawn', 'wrong_state wrong_state stays'],
  ['sender', 'pending', 'wrong_side wrong_side moves'],
  ['sender', 'accepted', 'wrong_side wrong_side wrong_state'],
  ['sender', 'rejected', 'wrong_side wrong_side wrong_state'],
  ['sender', 'withdrawn', 'wrong_side wrong_side stays'],
  ['bystander', 'pending', 'wrong_side wrong_side wrong_side'],
])('answers the %s of a proposal that is %s', (orgId, state, expected) => {
  expect(outcomes(orgId, state).join(' ')).toBe(expected);
});
