import { expect, it } from 'vitest';
import type { PeerCopy, PeerDomain } from '#peers';
import { planSync } from './sync-plan.js';

const THEN = '2026-01-01T00:00:00.000Z';
const domain = (org_id: string, more: Partial<PeerDomain> = {}): PeerDomain => ({
  manifest: { format: 1, org_id, hosts: [], visibility: 'public', entries: [] },
  url: 'https://peer.example/doc',
  ...more,
});
const reading = { type: 'frontdesk' as const, state: { etag: '1' }, warnings: [] };
const known = (...domains: PeerDomain[]) => ({
  reading,
  domains: new Map(domains.map((copy) => [copy.manifest.org_id, { copy, changedAt: THEN }])),
});
const copy = (...domains: PeerDomain[]): PeerCopy => ({ ...reading, state: { etag: '2' }, domains });

it('stores nothing for new validators alone', () => {
  const plan = planSync(known(domain('a')), copy(domain('a', { state: 'new' })));
  expect(plan).toEqual({ batches: [], changed: 0, removed: 0 });
});

it('stores what differs, and keeps the time of a domain whose content does not', () => {
  const plan = planSync(
    known(domain('same'), domain('noted'), domain('down'), domain('gone')),
    copy(domain('same'), domain('noted', { state: 1 }), domain('down', { states: { s: { status: 'down' } } })),
  );
  const writes = [
    { orgId: 'noted', changedAt: THEN },
    { orgId: 'down', changedAt: undefined },
  ];
  expect(plan).toMatchObject({ changed: 1, removed: 1, batches: [{ writes, removals: ['gone'] }] });
});

it('stores a first copy that is empty', () => {
  expect(planSync({ domains: new Map() }, copy())).toMatchObject({ batches: [{ writes: [], removals: [] }] });
});

it('splits by rows and by size', () => {
  const many = (length: number, state = '') => Array.from({ length }, (_, at) => domain(`d${at}`, { state }));
  expect(planSync(known(), copy(...many(1001)))).toHaveProperty('batches.length', 3);
  expect(planSync(known(), copy(...many(3, 'x'.repeat(1_100_000))))).toHaveProperty('batches.length', 2);
});
