import { expect, it } from 'vitest';
import { parseGitSource } from './git-source.js';

it.each([
  ['https://github.com/o/r/blob/a/b/x%20y.md?plain=1#L3', 'https://github.com/o/r.git', undefined, 'a/b/x y.md'],
  ['https://github.com/o/r/tree/main', 'https://github.com/o/r.git', undefined, 'main'],
  ['https://raw.githubusercontent.com/o/r/refs/heads/main/x', 'https://github.com/o/r.git', undefined, 'main/x'],
  ['https://git.example/g/tree/blob/r/-/blob/v1/x', 'https://git.example/g/tree/blob/r.git', undefined, 'v1/x'],
  ['https://git.example:3000/o/r/raw/branch/main/x', 'https://git.example:3000/o/r.git', undefined, 'main/x'],
  ['https://bitbucket.org/o/r/src/main/x', 'https://bitbucket.org/o/r.git', undefined, 'main/x'],
  ['git@git.example:o/r.git//a/b#release/2', 'git@git.example:o/r.git', 'release/2', 'a/b'],
  ['git+ssh://git@git.example/o/r//a?ref=v1', 'ssh://git@git.example/o/r', 'v1', 'a'],
  ['https://github.com/o/r#readme', 'https://github.com/o/r', 'HEAD', ''],
])('reads %s', (text, url, ref, path) => {
  expect(parseGitSource(text)).toEqual({ url, ref, path, id: expect.any(String) });
});

it.each([
  'https://docs.example/a/b/src/c',
  'https://github.com/o',
  'git@-oProxyCommand:x',
  'ssh://-oProxyCommand=x/r',
  'file:///r.git',
])('does not take %s for a repository', (text) => expect(parseGitSource(text)).toBeUndefined());
