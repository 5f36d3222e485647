import { describe, expect, it } from 'vitest';
import { shapeOf } from './shape.js';

const $defs = {
  'a/b c': { type: 'integer', description: 'Inner.' },
  loop: { $ref: '#/$defs/loop' },
  nest: { type: 'array', items: { $ref: '#/$defs/nest' } },
  named: { properties: { name: { type: 'string' } }, required: ['name'] },
};
const read = (schema: unknown) => shapeOf(schema, { $defs });
const names = (schema: unknown) => read(schema).members.map(({ name, isRequired }) => name + (isRequired ? '!' : ''));

describe('the shape of a schema', () => {
  it.each([
    [{ type: ['string', 'null'] }, 'string or null'],
    [{ enum: ['a', 1] }, 'string or number'],
    [{ type: 'array', items: { anyOf: [{ type: 'string' }, { type: 'number' }] } }, 'list of (string or number)'],
    [{ allOf: [{ $ref: '#/$defs/a~1b%20c' }] }, 'integer'],
    [{ $ref: 'https://elsewhere.test/a.json' }, 'see https://elsewhere.test/a.json'],
    [{ $ref: '#/$defs/constructor' }, 'see #/$defs/constructor'],
    [{ $ref: '#/$defs/loop' }, 'any'],
    [{ type: 7, properties: 'no', required: {}, anyOf: 1, enum: 'x', $ref: [] }, 'any'],
    [false, 'not allowed'],
  ])('names the type of %j', (schema, type) => {
    expect(read(schema).type).toBe(type);
  });

  it('joins allOf, looks through lists and nullable unions, and lists real choices', () => {
    const named = { $ref: '#/$defs/named' };
    expect(names({ allOf: [named, { properties: { age: {} } }] })).toEqual(['age', 'name!']);
    expect(names({ anyOf: [{ type: 'array', items: named }, { type: 'null' }] })).toEqual(['name!']);
    expect(names({ oneOf: [named, { type: 'string' }] })).toEqual(['choice 1', 'choice 2']);
    expect(names(JSON.parse('{"properties":{"__proto__":{}},"additionalProperties":{"type":"string"}}'))).toEqual([
      '__proto__',
      'any other name',
    ]);
    expect(read({ oneOf: [{ const: 'a' }, { const: null }] }).values).toEqual(['"a"', 'null']);
    expect(read({ $ref: '#/$defs/a~1b%20c', description: 'Outer.', default: 0, maximum: 9 })).toMatchObject({
      description: 'Outer.',
      rules: ['default 0', 'at most 9'],
    });
  });

  it('ends on references that loop or multiply', () => {
    expect(read({ $ref: '#/$defs/nest' }).type).toMatch(/^list of list of .*any$/);
    const root = { anyOf: Array.from({ length: 400 }, () => ({ $ref: '#' })) };
    expect(shapeOf(root, root).type).toBe('any');
  });
});
