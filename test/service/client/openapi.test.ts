import { beforeAll, expect, it } from 'vitest';
import { FrontdeskClient } from '#client';
import * as schemas from '#client/schemas';
import { type Desk, sharedDesk } from '../../support/desk.js';

/** The `/v1` routes that the client leaves out on purpose. */
const NOT_OFFERED = {
  'POST /v1/export': 'Streams an archive of any size, while the client holds each reply in memory',
  'POST /v1/import': 'Takes such an archive as a stream',
};

/** A query with every key of the schema that the method's parameter takes its type from. */
const every = (schema) => Object.fromEntries(Object.keys(schema.shape).map((key) => [key, 'x']));
const page = every(schemas.pageQuery);
const body = {};
const upload = { body: '' };
/** A value for a path parameter. It is no route's own word, so it can match only a placeholder. */
const _ = '~';

/** The arguments of each method, with a list for each route that it can take. */
const CALLS: Record<string, unknown[][]> = {
  'approvals.list': [[_]],
  'approvals.get': [[_, _]],
  'approvals.approve': [[_, _, body]],
  'approvals.reject': [[_, _, body]],
  'audit.list': [[every(schemas.auditQuery)], [{ ...every(schemas.auditQuery), orgId: _ }]],
  'audit.all': [[{ outcome: 'done' }]],
  'capabilities.search': [[every(schemas.searchQuery)]],
  'capabilities.get': [[_]],
  'changes.list': [[every(schemas.changesQuery)]],
  'changes.watch': [[{ since: '0', orgId: _ }]],
  'contents.list': [[every(schemas.contentsQuery)]],
  'contents.get': [[every(schemas.contentQuery)]],
  'conversations.list': [
    [_, every(schemas.conversationsQuery)],
    [undefined, every(schemas.sharedConversationsQuery)],
  ],
  'conversations.all': [[_], [undefined]],
  'conversations.get': [
    [_, _, page],
    [undefined, _, page],
  ],
  'conversations.send': [[_, body]],
  'conversations.share': [[_, _, true]],
  'deliveries.list': [[_, page]],
  'deliveries.all': [[_]],
  'deliveries.resend': [[_, _]],
  'dependencies.list': [[_]],
  'dependencies.listDependents': [[_, page]],
  'dependencies.getGraph': [[]],
  'documents.list': [[_]],
  'domains.list': [[every(schemas.domainsQuery)]],
  'domains.all': [[]],
  'domains.get': [[_]],
  'domains.create': [[_, body]],
  'domains.update': [[_, body]],
  'domains.delete': [[_, every(schemas.retireQuery)]],
  'drafts.list': [[_]],
  'drafts.get': [[_, _]],
  'drafts.update': [[_, _, body]],
  'drafts.deleteEntry': [[_, _, every(schemas.draftTarget)]],
  'drafts.delete': [[_, _, every(schemas.discardQuery)]],
  'drafts.publish': [[_, _, body]],
  'drafts.getPatch': [[_, _, every(schemas.patchQuery)]],
  'drafts.applyPatch': [[_, _, body]],
  'files.download': [[_, '/llms.txt']],
  'files.listMissing': [[_, []]],
  'hosts.grant': [[_, _]],
  'hosts.revoke': [[_, _]],
  'identity.get': [[]],
  'keys.list': [[]],
  'keys.rotate': [[body]],
  'keys.delete': [[_]],
  'logins.list': [[]],
  'manifestSchema.get': [[]],
  'overview.get': [[every(schemas.overviewQuery)]],
  'peers.list': [[]],
  'peers.create': [[body]],
  'peers.delete': [[_]],
  'peers.sync': [[_]],
  'proposals.list': [[_, every(schemas.proposalsQuery)]],
  'proposals.all': [[_, { status: 'pending', direction: 'sent' }]],
  'proposals.listShared': [[_, every(schemas.proposalsQuery)]],
  'proposals.get': [
    [_, _],
    [undefined, _],
  ],
  'proposals.create': [[_, body]],
  'proposals.update': [[_, _, body]],
  'publishers.list': [[_]],
  'publishers.create': [[_, body]],
  'publishers.delete': [[_, _]],
  'revisions.list': [[_, page]],
  'revisions.all': [[_]],
  'revisions.get': [[_, 1]],
  'revisions.publish': [[_, upload, { ...every(schemas.publishQuery), ifMatch: 1 }]],
  'revisions.rollback': [[_, { revision: 1, ifMatch: 1 }]],
  'revisions.diff': [[_, every(schemas.diffQuery)]],
  'revisions.diffUpload': [[_, upload, every(schemas.compileQuery)]],
  'servers.acceptChanges': [[_, _, body]],
  'servers.getUptime': [[_, _]],
  'statuses.list': [[page]],
  'statuses.all': [[]],
  'statuses.get': [[_]],
  'statuses.refresh': [[_, every(schemas.refreshQuery)]],
  'tokens.list': [[page]],
  'tokens.all': [[]],
  'tokens.create': [[body]],
  'tokens.delete': [[_]],
  'webhooks.list': [[page]],
  'webhooks.all': [[]],
  'webhooks.create': [[body]],
  'webhooks.delete': [[_]],
  'webhooks.rotateSecret': [[_]],
  'webhooks.enable': [[_]],
};

let desk: Desk;
let routes: { name: string; pattern: RegExp; query: string[]; takesBody: boolean }[];
beforeAll(async () => {
  desk = await sharedDesk();
  const { paths } = (await desk.call('GET', '/openapi.json')).json;
  routes = Object.entries(paths).flatMap(([path, operations]) =>
    Object.entries(operations).map(([method, { parameters = [], requestBody }]) => {
      const name = `${method.toUpperCase()} ${path}`;
      return {
        name,
        pattern: new RegExp(`^${name.replaceAll('.', '\\.').replaceAll(/\{\w+\}/g, '[^/]+')}$`),
        query: parameters.filter((each) => each.in === 'query').map((each) => each.name),
        takesBody: requestBody !== undefined,
      };
    }),
  );
});

/** What the method sends for each list of arguments, with the route that describes it. */
async function requestsOf(name: string) {
  const requests = [];
  async function fetch(address, init) {
    const { pathname, searchParams } = new URL(address);
    const line = `${init.method} ${pathname}`;
    const route = routes.find(({ pattern }) => pattern.test(line));
    requests.push({ line, route, query: [...searchParams.keys()], hasBody: init.body !== undefined });
    return Response.json({ code: 'recorded', detail: '' }, { status: 400 });
  }
  const client = new FrontdeskClient({ url: desk.url, fetch });
  const [resource, method] = name.split('.');
  for (const args of CALLS[name]) {
    const result = client[resource][method](...args);
    await expect(result.next?.() ?? result).rejects.toMatchObject({ code: 'recorded' });
  }
  return requests;
}

/** Leaves out the deprecated aliases, which have a test of their own. */
function methodsOf(object: object): string[] {
  const prototype = Object.getPrototypeOf(object);
  if (prototype === Object.prototype) return [];
  const own = prototype.constructor.name.endsWith('WithAliases') ? [] : Object.getOwnPropertyNames(prototype);
  return [...own.filter((name) => name !== 'constructor'), ...methodsOf(prototype)];
}

it('has arguments for every method of the client', () => {
  const methods = Object.entries(new FrontdeskClient({ url: desk.url })).flatMap(([name, resource]) =>
    methodsOf(resource).map((method) => `${name}.${method}`),
  );
  expect(Object.keys(CALLS).toSorted()).toEqual(methods.toSorted());
});

it.each(Object.keys(CALLS))('finds what %s sends in /openapi.json', async (name) => {
  const requests = await requestsOf(name);
  expect(requests).not.toEqual([]);
  for (const { line, route, query, hasBody } of requests) {
    expect(route, line).toBeDefined();
    expect(route.query, line).toEqual(expect.arrayContaining(query));
    expect(hasBody, line).toBe(route.takesBody);
  }
});

it('offers every /v1 route with all its query parameters, except those left out on purpose', async () => {
  const requests = (await Promise.all(Object.keys(CALLS).map(requestsOf))).flat();
  const lacking = routes
    .filter(({ name }) => name.includes(' /v1/'))
    .flatMap((route) => {
      const sent = requests.filter((request) => request.route === route);
      if (sent.length === 0) return [route.name];
      const keys = sent.flatMap(({ query }) => query);
      return route.query.filter((key) => !keys.includes(key)).map((key) => `${route.name}?${key}`);
    });
  expect(lacking.toSorted()).toEqual(Object.keys(NOT_OFFERED).toSorted());
});
