import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { stringify } from 'yaml';
import { RUNS, sources } from '../../../test/support/manifest/arbitraries.js';
import { accepted } from '../../../test/support/manifest/compiled.js';
import { FULL_MANIFEST } from '../../../test/support/manifest/full-manifest.js';
import { compile, compileBundle, diffManifests, toBundle, toSource } from './index.js';
import type { Compilation, Manifest } from './index.js';

/** Every property has the same seed, and so draws the same sources. */
function oncePerSource<T>(work: (json: string) => T) {
  const known = new Map<string, T>();
  return (source: object) => {
    const json = JSON.stringify(source);
    if (!known.has(json)) known.set(json, work(json));
    return known.get(json)!;
  };
}

const valid = sources.filter(
  oncePerSource((json) => compile(json).faults.every(({ code }) => code !== 'requires_cycle')),
);
const manifests = valid.map(oncePerSource((json) => accepted(json).manifest));

function bytesOf(result: Compilation): string {
  return JSON.stringify(result.ok ? result.manifest : result.faults);
}

function expectRoundTrip(manifest: Manifest): void {
  expect(accepted(JSON.stringify(toSource(manifest))).manifest).toEqual(manifest);
  expect(bytesOf(compileBundle(Buffer.from(toBundle(manifest))))).toBe(JSON.stringify(manifest));
}

describe('the compiler', () => {
  it('gives the same manifest again from its source and its bundle', () => {
    fc.assert(fc.property(manifests, expectRoundTrip), RUNS);
  });

  it('gives the same bytes for JSON, and for UTF-16 YAML with sorted keys and CRLF', () => {
    const property = fc.property(valid, (source) => {
      const json = JSON.stringify(source, (key, value: unknown) => (key === 'default' ? undefined : value));
      const yaml = stringify(JSON.parse(json), { sortMapEntries: true }).replaceAll('\n', '\r\n');
      expect(bytesOf(compile(Buffer.from(`\uFEFF${yaml}`, 'utf16le')))).toBe(bytesOf(accepted(json)));
    });
    fc.assert(property, RUNS);
  });

  it('counts every entry, and keeps all but the private ones, without secrets or local paths', () => {
    const property = fc.property(valid, (source) => {
      const { manifest, counts } = accepted(JSON.stringify(source));
      const listed = Object.values(source.library as object).flat().length;
      expect(counts.public + counts.internal + counts.restricted + counts.private).toBe(listed);
      expect(manifest.entries).toHaveLength(listed - counts.private);
      expect(JSON.stringify(manifest)).not.toMatch(/hunter2|\/Users\/|"private"/);
    });
    fc.assert(property, RUNS);
  });

  it('answers a damaged file with a manifest or a placed error', () => {
    const junk = fc.constantFrom(
      ...'\0\t\n:-[]{}&*!|>"\'#%?,\\ \uD800'.split(''),
      '',
      '<<: ',
      '&a ',
      '*a ',
      '---\n',
      '\n  ',
    );
    const edits = fc.array(fc.tuple(fc.nat(FULL_MANIFEST.length), fc.nat(6), junk), { minLength: 1, maxLength: 4 });
    const property = fc.property(edits, (list) => {
      const text = list.reduce(
        (soFar, [at, cut, put]) => soFar.slice(0, at) + put + soFar.slice(at + cut),
        FULL_MANIFEST,
      );
      const result = compile(text);
      expect(result.faults.some(({ severity }) => severity === 'error')).toBe(!result.ok);
      for (const { line, column } of result.faults)
        expect(text.split('\n')[line - 1]!.length + 1).toBeGreaterThanOrEqual(column);
      if (result.ok) expectRoundTrip(result.manifest);
    });
    fc.assert(property, { ...RUNS, numRuns: 1000 });
  });

  it('refuses random bytes', () => {
    const property = fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => {
      expect([compile(bytes).ok, compileBundle(bytes).ok]).toEqual([false, false]);
    });
    fc.assert(property, RUNS);
  });
});

function subjects(before: Manifest, after: Manifest, type: string): string[] {
  return diffManifests(before, after)
    .filter((change) => change.type === type)
    .map(({ subject, field }) => `${subject} ${field}`)
    .toSorted();
}

/** The path of every text in a value. */
function leavesOf(value: unknown): string[][] {
  if (typeof value === 'string') return [[]];
  return Object.entries(value ?? {}).flatMap(([key, inner]) => leavesOf(inner).map((path) => [key, ...path]));
}

describe('the diff', () => {
  it('is empty when only the order differs', () => {
    const property = fc.property(manifests, (manifest) => {
      const json = JSON.stringify(manifest, (key, value: unknown) => (key === 'default' ? undefined : value));
      const reversed = JSON.parse(json, (_, value: unknown) => (Array.isArray(value) ? value.toReversed() : value));
      expect(diffManifests(JSON.parse(json), reversed)).toEqual([]);
    });
    fc.assert(property, RUNS);
  });

  it('notices a change to any text', () => {
    const property = fc.property(manifests, (manifest) => {
      for (const path of leavesOf(manifest)) {
        const edited = JSON.parse(JSON.stringify(manifest)) as Manifest;
        const parent = path.slice(0, -1).reduce((value, key) => Reflect.get(value, key) as object, edited as object);
        Reflect.set(parent, path.at(-1)!, 'edited');
        expect(diffManifests(manifest, edited), path.join('.')).not.toEqual([]);
      }
    });
    fc.assert(property, { ...RUNS, numRuns: 50 });
  });

  it('is mirrored when the two sides swap', () => {
    const property = fc.property(manifests, manifests, (a, b) => {
      expect(subjects(a, b, 'added')).toEqual(subjects(b, a, 'removed'));
      expect(subjects(a, b, 'changed')).toEqual(subjects(b, a, 'changed'));
    });
    fc.assert(property, RUNS);
  });
});
