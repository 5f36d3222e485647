import { resolve } from 'node:path';
import { expect, it } from 'vitest';
import { readSettings } from './settings.js';

const choice = (value: string) => readSettings({ FRONTDESK_EMBEDDINGS: value, FRONTDESK_DATA_DIR: '/data' }).embeddings;

it.each([
  ['', { folder: '/data/models/Xenova/all-MiniLM-L6-v2', download: { hub: 'https://huggingface.co' } }],
  ['acme/small-v1.5', { folder: '/data/models/acme/small-v1.5', download: { name: 'acme/small-v1.5' } }],
  ['./acme/small', { folder: resolve('acme/small') }],
  ['http://models.test:11434', { url: 'http://models.test:11434/v1/embeddings' }],
  ['https://models.test/openai/v1/', { url: 'https://models.test/openai/v1/embeddings' }],
  ['https://models.test/x/embeddings?api-version=1', { url: 'https://models.test/x/embeddings?api-version=1' }],
])('understands "%s"', (value, expected) => {
  expect(choice(value)).toMatchObject(expected);
});

it.each(['false', 'ftp://models.test', 'https://me:secret@models.test', 'http://'])('refuses %s', (value) => {
  expect(() => choice(value)).toThrow(/FRONTDESK_EMBEDDINGS: must be auto, off/);
});
