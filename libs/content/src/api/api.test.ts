import { Ajv2020 } from 'ajv/dist/2020.js';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { type Asset, digestOf } from '#manifest';
import { EntryFiles } from '../entry-files.js';
import { ArgumentError, buildRequest, describeOperation, referencedFiles } from './index.js';
import { readApi } from './read-api.js';
import { newestFirst } from './version-order.js';

const HEAD = 'openapi: 3.0.3\ninfo: { title: T, version: 1.10 }\n';
const spec = (paths: object, more: object = {}) => ({ openapi: '3.1.0', info: { version: '1' }, paths, ...more });
const json = (schema: object) => ({ required: true, content: { 'application/json': { schema } } });
const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });

/** The files whose names hold `api` are the main ones. */
function read(given: Record<string, string | object>) {
  const texts = new Map(
    Object.entries(given).map(([path, body]) => [
      path,
      Buffer.from(typeof body === 'string' ? body : JSON.stringify(body)),
    ]),
  );
  const files = [...texts].map(([path, bytes]) => ({
    path,
    digest: digestOf(bytes),
    size: bytes.length,
    main: path.includes('api') || undefined,
  }));
  const entry = new EntryFiles({ name: 'shop' } as Asset, files, ({ path }) => texts.get(path)!);
  const api = readApi(entry);
  const version = api?.versions[0];
  const detail = (index = 0) => {
    const resolved = JSON.parse(Buffer.from(entry.made.get(version!.resolved.digest)!).toString());
    return describeOperation(resolved, version!, version!.operations[index]!);
  };
  const faults = entry
    .faults()
    .map(({ file, line, column, severity, code }) => `${file}:${line}:${column} ${severity} ${code}`);
  return { api, version: version!, detail, faults };
}

describe('reading', () => {
  it('follows merges, numeric codes and references across files, also in a circle', () => {
    const files = {
      'v1/api.yaml': `${HEAD}paths:\n  /nodes/{id}: { $ref: '../paths/the%20node.yaml' }`,
      'paths/the node.yaml': `
x-common: &common { tags: [tree], summary: Merged }
put:
  <<: *common
  summary: Own
  description: { $ref: about.md }
  requestBody: { required: true, content: { application/json: { schema: { $ref: '../node.json#/Node' } } } }
  responses: { 200: { description: Done } }`,
      'paths/about.md': 'Note: this: replaces it',
      'node.json': {
        Node: { required: ['name'], properties: { name: { type: 'string' }, next: { $ref: '#/Node' } } },
        Unused: { $ref: 'gone.json' },
      },
    };
    const { version, detail, faults } = read(files);
    expect([faults, version.version]).toEqual([[], '1.10']);
    expect(version.operations).toStrictEqual([
      {
        id: 'put.nodes.by-id',
        method: 'PUT',
        path: '/nodes/{id}',
        summary: 'Own',
        description: 'Note: this: replaces it',
        tags: ['tree'],
        inputs: ['id', 'name', 'next'],
        required: ['id', 'name'],
      },
    ]);
    expect(detail().responses).toEqual([{ status: '200', description: 'Done' }]);
    const valid = new Ajv2020({ strict: false }).compile(detail().input_schema);
    expect(
      [{ name: 'b' }, { name: 1 }].map((next) => valid({ id: '1', name: 'a', next: { name: 'b', next } })),
    ).toEqual([true, false]);
    expect(referencedFiles(files['v1/api.yaml'])).toEqual(['../paths/the node.yaml']);
    expect(referencedFiles(files['paths/the node.yaml']).toSorted()).toEqual(['../node.json', 'about.md']);
  });

  const bomb = Array.from({ length: 30 }, (_, n) => `x-${n + 1}: &a${n + 1} [*a${n}, *a${n}, *a${n}]`).join('\n');
  it.each([
    ['name: x', '1:1 error invalid_spec'],
    ['', '1:1 error invalid_spec'],
    ['info: {}\nopenapi: 4.0.0', '2:1 error invalid_spec'],
    ['openapi: 3.1.0\ninfo: { title: T }', '2:1 error invalid_spec'],
    [`${HEAD}paths:\n\t/a: {}`, '4:1 error invalid_yaml'],
    [`${HEAD}paths: {}\npaths: {}`, '4:1 error invalid_yaml'],
    [`${HEAD}paths: &a { /a: *a }`, '3:17 error invalid_yaml'],
    [`${HEAD}paths: []`, '3:1 error invalid_spec'],
    [`${HEAD}paths:\n  '@host/a': {}`, '4:3 error invalid_spec'],
    [`${HEAD}paths:\n  /a:\n    get:`, '5:5 error invalid_spec'],
    [`${HEAD}paths:\n  /a:\n    get:\n      parameters:\n        - name: q`, '7:11 error invalid_spec'],
    [`${HEAD}paths:\n  /a:\n    $ref: '#/constructor'`, '5:5 error unresolved_ref'],
    [`${HEAD}paths:\n  /a:\n    $ref: ../gone.yaml`, '5:5 error unresolved_ref'],
    [`${HEAD}paths:\n  /a:\n    $ref: '#/paths/~1a'`, '5:5 error unresolved_ref'],
    [`${HEAD}paths:\n  /a:\n    $ref: '#/paths/~1a/b'`, '5:5 error unresolved_ref'],
    [`${HEAD}paths:\n  /a:\n    $ref: https://example.com/a.yaml`, '5:5 warning remote_ref'],
    [`${HEAD}paths: {}\nx-0: &a0 lol\n${bomb}`, 'error too_large'],
    [`${HEAD}paths: ${'['.repeat(1000)}`, 'error too_large'],
  ])('reports %j at %s', (text, fault) => {
    expect(read({ 'api.yaml': text }).faults).toEqual([expect.stringContaining(fault.replace(/^\d/, 'api.yaml:$&'))]);
    expect(referencedFiles(`${text}\n# $ref`).length).toBeLessThan(2);
  });

  it('reports faults in JSON, in other files and between versions', () => {
    expect(read({ 'api.json': '{\n  "openapi": "3.1.0",\n}' }).faults).toEqual(['api.json:3:1 error invalid_json']);
    const main = spec({ '/a': { $ref: 'a.json' } });
    expect(read({ 'api.json': main, 'a.json': '{\n "get": { "$ref": "#/no" } }' }).faults).toEqual([
      'a.json:2:11 error unresolved_ref',
    ]);
    expect(read({ 'api.json': `{"openapi":"3.1.0","x":${'['.repeat(50_000)}${']'.repeat(50_000)}}` }).faults).toEqual([
      'api.json:1:1 error too_large',
    ]);
    const twin = '{"swagger":2.0,"paths":{},\n"info":{"version":1.10}}';
    expect(read({ 'api.yaml': `${HEAD}paths: {}`, 'api.json': twin }).faults).toEqual([
      'api.json:2:9 error duplicate_version',
    ]);
  });

  it('takes $ref in an example for text, and finds anchors', () => {
    const schema = {
      example: { $ref: 'mere text' },
      properties: { default: { $ref: '#id' }, $ref: { type: 'string' } },
    };
    const { faults, detail } = read({
      'api.json': spec(
        { '/': { post: { requestBody: json(schema) } } },
        { components: { schemas: { Id: { $anchor: 'id', type: 'integer' } } } },
      ),
    });
    expect([faults, detail().request_body!.schema]).toEqual([
      [],
      { examples: [{ $ref: 'mere text' }], properties: { default: { type: 'integer' }, $ref: { type: 'string' } } },
    ]);
  });

  it('puts the newest version first', () => {
    const order = [
      '2024-06-01',
      'v10',
      '2.0.0',
      '2.0.0-rc.10',
      '2.0.0-rc.2',
      '2.0.0-1',
      'v2',
      'v2beta1',
      '1.10',
      '1.9',
    ];
    expect(order.toReversed().toSorted(newestFirst)).toEqual(order);
    const { api } = read({ 'api1.json': spec({}), 'api2.yaml': `${HEAD}paths: {}` });
    expect(api!.versions.map((each) => each.spec)).toEqual(['api2.yaml', 'api1.json']);
  });

  it('gives each operation an id of its own, which others do not change', () => {
    const get = (operationId?: string) => ({ get: { operationId } });
    const idsOf = (paths: object) => read({ 'api.json': spec(paths) }).version.operations.map(({ id }) => id);
    const own = { '/a/{b}': get(), '/x': get('repos/get'), '/y': get('list') };
    const ids = idsOf({
      '/a/by-b': get(),
      '/a.b': get(),
      '/w': get('repos get'),
      ...own,
      '/z': get('list'),
      '/a/b': get(),
    });
    expect([new Set(ids).size, ids.slice(3, 6)]).toEqual([8, idsOf(own)]);
    expect(ids.join('')).toMatch(/^[\w.-]+$/);
  });

  it.each([
    [
      {
        servers: [
          { url: 'https://u:p@{r}.example.com/v1/?k=1', variables: { r: { default: 'eu' } } },
          { url: '/v1' },
          { url: 'ftp://a' },
          { url: 'https://{no}' },
        ],
      },
      { servers: ['https://eu.example.com/v1'] },
    ],
    [
      { openapi: undefined, swagger: '2.0', host: 'a.example', basePath: '/v2', schemes: ['ws', 'http', 'https'] },
      { servers: ['https://a.example/v2', 'http://a.example/v2'] },
    ],
    [
      { openapi: undefined, swagger: '2.0', basePath: '/api/' },
      { servers: [], base_path: '/api' },
    ],
  ])('finds the servers of %j', (more, expected) => {
    const { version, detail } = read({ 'api.json': spec({ '/': { get: {} } }, more) });
    expect([version.servers, detail()]).toMatchObject([expected.servers, expected]);
  });

  it('never throws, whatever stands in the place of a value', () => {
    const keys =
      'schema content application/json multipart/form-data properties items allOf type required enum example examples name in style $ref url default'.split(
        ' ',
      );
    const leaf = fc.constantFrom(null, true, 0, '', '..', 'a\0\uD800', 'path', 'array', 'string', '#/paths', '#');
    const { any } = fc.letrec((tie) => ({
      any: fc.oneof(
        { maxDepth: 4 },
        leaf,
        fc.array(tie('any'), { maxLength: 2 }),
        fc.dictionary(fc.constantFrom(...keys), tie('any'), { maxKeys: 4 }),
      ),
    }));
    let described = 0;
    const property = fc.property(
      any,
      any,
      any,
      fc.constantFrom('path', 'query', 'header'),
      fc.boolean(),
      (a, b, c, place, old) => {
        const parameters = [
          { name: 'p', in: place, required: true, schema: a, example: b },
          ...(old ? [{ name: 'f', in: 'formData', items: c }] : []),
        ];
        const post = {
          summary: a,
          tags: b,
          parameters,
          security: c,
          servers: a,
          requestBody: { content: { 'application/json': { schema: c, examples: b } } },
          responses: { 200: b },
        };
        const { api, detail } = read({
          'api.json': spec({ '/{p}': { post } }, old ? { openapi: undefined, swagger: '2.0' } : {}),
        });
        expect(JSON.stringify(api ?? '')).not.toMatch(/\\u0000|\\ud800/);
        if (api && detail().snippets.curl) described++;
      },
    );
    fc.assert(property, { seed: 7, numRuns: 300 });
    expect(described).toBeGreaterThan(100);
  });
});

describe('a detail', () => {
  it('is the same for Swagger as for OpenAPI', () => {
    const size = { type: 'integer', minimum: 0, exclusiveMinimum: true, 'x-nullable': true };
    const parameters = [
      { name: 'ids', in: 'query', type: 'array', items: { type: 'string' }, collectionFormat: 'pipes' },
      { name: 'size', in: 'formData', required: true, ...size },
      { name: 'photo', in: 'formData', type: 'file' },
    ];
    const securityDefinitions = {
      key: { type: 'apiKey', in: 'query', name: 'k' },
      user: { type: 'basic' },
      sso: { type: 'oauth2', tokenUrl: 'https://t' },
    };
    const more = {
      openapi: undefined,
      swagger: '2.0',
      securityDefinitions,
      security: [{ key: [], user: [] }, { sso: ['write'] }, {}],
    };
    expect(read({ 'api.json': spec({ '/': { post: { parameters } } }, more) }).detail()).toMatchObject({
      parameters: [{ style: 'pipeDelimited', explode: false, schema: { type: 'array' } }],
      request_body: { media_type: 'multipart/form-data', required: true, encoding: { photo: { file: true } } },
      input_schema: { required: ['size'], properties: { size: { type: ['integer', 'null'], exclusiveMinimum: 0 } } },
      auth: [
        [
          { in: 'query', parameter: 'k' },
          { type: 'http', scheme: 'basic' },
        ],
        [{ scopes: ['write'], token_url: 'https://t' }],
        [],
      ],
      snippets: { curl: expect.stringContaining(`"$BASE_URL"'/?k='"$API_KEY"`) },
    });
  });

  it('keeps arguments of one name apart', () => {
    const parameters = [{ name: 'id', in: 'query' }];
    const detail = read({
      'api.json': spec({ '/{id}': { parameters, put: { requestBody: json({ properties: { id: {} } }) } } }),
    }).detail();
    expect(Object.keys(detail.input_schema.properties!)).toEqual(['id', 'query.id', 'body']);
    expect(buildRequest(detail, { id: 1, 'query.id': 2, body: { id: 3 } })).toMatchObject({
      path: '/1',
      query: ['id=2'],
      body: '{"id":3}',
    });
    expect(() => buildRequest(detail, { id: 1, typo: 2 })).toThrow(/no argument typo. It takes id, query.id, body/);
  });

  it.each([1, 3])('stays small and shallow when each of many schemas refers %i times to the next', (count) => {
    const link = (n: number) => ({
      properties: Object.fromEntries(Array.from({ length: count }, (_, k) => [`p${k}`, ref(`S${(n + 1) % 3000}`)])),
    });
    const schemas = Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`S${n}`, link(n)]));
    const detail = read({
      'api.json': spec({ '/': { post: { requestBody: json(ref('S0')) } } }, { components: { schemas } }),
    }).detail();
    const text = JSON.stringify(detail.input_schema);
    expect([detail.truncated, text.length < 100_000, /\}{40}/.test(text)]).toEqual([true, true, false]);
    const names = [...text.matchAll(/"\$ref":"#\/\$defs\/(.*?)"/g)].map(([, name]) => name);
    expect(new Set(names)).toEqual(new Set(Object.keys(detail.input_schema.$defs!)));
  });
});

describe('a request', () => {
  const taking = (parameter: object) =>
    read({
      'api.json': spec({
        ['in' in parameter ? '/a' : '/a/{c}']: { get: { parameters: [{ name: 'c', in: 'path', ...parameter }] } },
      }),
    }).detail();

  it.each([
    [{}, 'x/y?z#%', '/a/x%2Fy%3Fz%23%25'],
    [{ explode: true }, { R: 1, G: 2 }, '/a/R=1,G=2'],
    [{ style: 'label', explode: true }, ['x', 'y'], '/a/.x.y'],
    [{ style: 'matrix' }, ['x', 'y'], '/a/;c=x,y'],
    [{ style: 'matrix', explode: true }, ['x', 'y'], '/a/;c=x;c=y'],
    [{ in: 'query' }, ['x&', 'y'], '/a?c=x%26?c=y'],
    [{ in: 'query', explode: false }, { R: 1, G: 2 }, '/a?c=R,1,G,2'],
    [{ in: 'query', style: 'spaceDelimited' }, ['x', 'y'], '/a?c=x%20y'],
    [{ in: 'query', style: 'deepObject' }, { R: 1 }, '/a?c%5BR%5D=1'],
    [{ in: 'query', content: { 'application/json': {} } }, [1], '/a?c=%5B1%5D'],
  ])('with the parameter %j writes %j as %s', (parameter, c, expected) => {
    const { path, query } = buildRequest(taking(parameter), { c });
    expect([path, ...query].join('?')).toBe(expected);
  });

  it.each([
    [{}, '..'],
    [{}, '.'],
    [{}, ''],
    [{}, []],
    [{}, '../admin'],
    [{}, 'a\\..'],
    [{}, '..;'],
    [{}, null],
    [{ style: 'label' }, '.'],
    [{ in: 'header' }, 'a\r\nb: c'],
  ])('with the parameter %j refuses %j', (parameter, c) => {
    expect(() => buildRequest(taking(parameter), { c })).toThrow(ArgumentError);
  });
});
