import { expect, it } from 'vitest';
import { ANONYMOUS } from '#manifest';
import { ServerHistories } from './server-histories.js';
import { updateHistories, VERSIONS_KEPT } from './server-history.js';

const day = (number: number) => new Date(Date.UTC(2026, 0, 1 + number)).toISOString();
const server = (fields: object) => ({
  kind: 'server',
  name: 's',
  endpoint: 'https://s.test',
  auth_required: [],
  visibility: 'public',
  ...fields,
});

/** One step a day. Null removes the server. */
function after(...steps: any[]) {
  return steps.reduce((histories, step, index) => {
    const time = { at: day(index), requiresCertificate: step?.demands ?? false };
    return updateHistories(histories, 'team', step ? [server(step)] : [], time);
  }, []);
}

function seenBy(caller, histories, requiresCertificate = false) {
  const servers = new ServerHistories('team', requiresCertificate, undefined, { histories });
  return servers.seenBy(caller).flatMap(({ versions }) => versions.map(({ json }) => json.version));
}

it('keeps the newest versions, each once', () => {
  const steps = Array.from({ length: 30 }, (_, index) => ({ version: String(index) }));
  const versions = seenBy(ANONYMOUS, after(...steps, { version: '28' }));
  expect(versions).toHaveLength(VERSIONS_KEPT);
  expect(versions.slice(0, 3)).toEqual(['28', '29', '27']);
});

it('dates a change only to the versions that it concerns', () => {
  const updates = (...steps) => after(...steps)[0].versions.map(({ updatedAt }) => updatedAt);
  const steps = [{ version: '1' }, { version: '2' }, { version: '3' }, { version: '3', tools: [{ name: 'new' }] }];
  expect(updates(...steps)).toEqual([day(2), day(2), day(1)]);
  expect(updates(...steps, { version: '3', visibility: 'internal' })).toEqual([day(4), day(4), day(4)]);
});

it('starts afresh when a server returns after its tombstone has expired', () => {
  const returned = (at) =>
    updateHistories(after({ version: '1' }, null), 'team', [server({ version: '2' })], {
      at,
      requiresCertificate: false,
    });
  expect(seenBy(ANONYMOUS, returned(day(90)))).toEqual(['2', '1']);
  expect(seenBy(ANONYMOUS, returned(day(92)))).toEqual(['2']);
});

it('judges each version by its own rule', () => {
  const only = (group) => ({ visibility: 'restricted', visible_to: { scopes: [], groups: [group] } });
  const histories = after({ version: '1', ...only('a') }, { version: '2' }, { version: '3', ...only('b') }, null);
  const member = (...groups) => ({ id: 'm', scopes: [], groups });
  expect(seenBy(member('a'), histories)).toEqual(['2', '1']);
  expect(seenBy(member('b'), histories)).toEqual(['3', '2']);
  expect(seenBy(member('a', 'b'), histories)).toEqual(['3', '2', '1']);
});

it("holds callers to a domain's demand for a certificate, present or past", () => {
  const histories = after({ version: '1' }, { version: '2', demands: true });
  expect(seenBy(ANONYMOUS, histories, true)).toEqual([]);
  expect(seenBy(ANONYMOUS, histories)).toEqual(['2']);
  expect(seenBy({ ...ANONYMOUS, hasCertificateAndToken: true }, histories, true)).toEqual(['2', '1']);
});
