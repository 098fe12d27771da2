import { expect, test } from 'vitest';
import { expandWildcards } from './wildcards';

const DISK = {
  'C:\\work': ['b.LOG', 'a.log', 'a[1].log', 'notes', 'web1', 'web2', 'a'.repeat(200)],
  'C:\\work\\web1': ['app.log'],
  'C:\\work\\web2': ['other.log'],
  '\\\\host\\share\\': ['x.log'],
  '\\\\?\\D:\\long': ['y.log'],
};
const expand = (path, platform = 'windows') =>
  expandWildcards(
    [path],
    platform,
    'C:\\work',
    async (folder) => DISK[folder] ?? Promise.reject(new Error()),
  );

test.each([
  ['*.log', ['a.log', 'a[1].log', 'b.LOG']],
  ['?.log', ['a.log', 'b.LOG']],
  ['a[1]*', ['a[1].log']],
  ['no*.*', ['notes']],
  ['web*\\app.log', ['web1\\app.log']],
  ['./web?/*', ['./web1/app.log', './web2/other.log']],
  ['C:\\work\\web1\\*', ['C:\\work\\web1\\app.log']],
  ['\\\\host\\share\\*.log', ['\\\\host\\share\\x.log']],
  ['\\\\?\\D:\\long\\*.log', ['\\\\?\\D:\\long\\y.log']],
])('on Windows %s is expanded', async (path, paths) => {
  expect(await expand(path)).toEqual(paths);
});

test.each(['-', 'a.log', '*.gz', 'gone\\*', '\\\\?\\D:\\long\\y.log', 'C:\\', '', `${'*a'.repeat(40)}*b`])(
  'on Windows %s stays as it is',
  async (path) => expect(await expand(path)).toEqual([path]),
);

test('elsewhere the shell has had its turn', async () => {
  for (const platform of ['mac', 'linux']) expect(await expand('*.log', platform)).toEqual(['*.log']);
});
