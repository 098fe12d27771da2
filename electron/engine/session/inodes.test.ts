import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeEach, describe, expect, test, vi } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import { following, inTerminal, inWindow, newFolder, until } from '../testing/fronts';

// The files are real. Only their inode numbers are those of a share that has none to give.
const share = vi.hoisted(() => ({ inode: undefined }));

vi.mock('node:fs', async (original) => {
  const real = await original();
  const renumbered =
    (stat) =>
    (...words) =>
      Object.assign(stat(...words), share.inode && { ino: share.inode() });
  return { ...real, statSync: renumbered(real.statSync), fstatSync: renumbered(real.fstatSync) };
});

let next = 1n;

describe.each([
  ['change at each stat', () => next++],
  ['are all 0', () => 0n],
])('where inode numbers %s', (_, inode) => {
  let folder, live;
  beforeEach(() => {
    share.inode = inode;
    live = join((folder = newFolder()), 'app.log');
    fs.writeFileSync(live, 'one\n');
    fs.writeFileSync(join(folder, 'other.log'), 'other\n');
  });

  test('the window reads a folder, and keeps a file that grows', () =>
    inWindow({ paths: [folder] }, {}, async (session) => {
      const before = session.files();
      fs.appendFileSync(live, 'two\n');
      await until(() => session.browser.status().lineCount === 3);
      expect([session.files(), session.browser.status().notices]).toEqual([before, []]);
    }));

  test.each([
    ['a file', () => ({ paths: [live] })],
    ['a folder', () => ({ paths: [folder], globs: ['app*'] })],
    ['a folder without its rotated files', () => ({ paths: [folder], globs: ['app.log'] })],
  ])('following %s prints every line once', (_, spec) =>
    following(spec(), {}, async (terminal) => {
      await until(() => terminal.text === 'one\n');
      fs.appendFileSync(live, 'two\n');
      fs.renameSync(live, `${live}.1`);
      fs.writeFileSync(live, 'three\n');
      await until(() => terminal.text.includes('three') && terminal.text.includes('two'));
      await sleep(600);
      expect(terminal.text.split('\n').sort()).toEqual(['', 'one', 'three', 'two']);
    }),
  );

  test('the source is refused as a target by any name, and another file is not', async () => {
    const save = (path) =>
      inTerminal({ paths: [live] }, {}, ({ jobs }, { controls }) =>
        jobs.save({ filter: NO_FILTER }, { target: { path, existing: 'replace' } }, controls),
      );
    fs.symlinkSync(live, `${live}.soft`);
    fs.linkSync(live, `${live}.hard`);
    for (const path of [live, `${live}.soft`, `${live}.hard`])
      await expect(save(path)).rejects.toThrow('it is being viewed');
    await save(join(folder, 'other.log'));
    expect(fs.readFileSync(join(folder, 'other.log'), 'utf8')).toBe('one\n');
  });
});
