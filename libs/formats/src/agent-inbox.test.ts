import { expect, it } from 'vitest';
import { renderAgentInbox } from './agent-inbox.js';

const base = { from: 'a', to: 'b', status: 'pending', summary: 'A tool', priority: 'low' };
const accepted_at = '2026-03-09T08:00:00.000Z';
const older = { ...base, id: 'x', created_at: '2026-03-01T10:00:00.000Z', updated_at: accepted_at, accepted_at };
const newer = { ...base, id: 'y', created_at: '2026-03-02T10:00:00.000Z', updated_at: '2026-03-02T10:00:00.000Z' };
const render = (...proposals: any[]) => renderAgentInbox('a', proposals, 'https://desk.example');

it('is absent when there is nothing to say', () => {
  expect(render()).toBeUndefined();
});

it("lists the newest first, with the lab's fields and no others", () => {
  const document = JSON.parse(render({ ...older, status: 'accepted', shared_by: ['a'] }, newer)!);
  expect(document).toMatchObject({ version: '1', updated_at: accepted_at });
  expect(document.proposals).toEqual([
    { ...base, id: 'y', date: '2026-03-02' },
    { ...base, id: 'x', date: '2026-03-01', status: 'accepted', accepted_at, accepted_by: 'b' },
  ]);
});

it('has the same bytes whatever order a replica holds them in', () => {
  const twin = { ...newer, id: 'z' };
  expect(render(older, newer, twin)).toBe(render(twin, newer, older));
});
