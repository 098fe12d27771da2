import * as fs from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { folderOf, following, until } from '../testing/fronts';
import { writeScratch } from '../testing/harness';
import { threadsWith } from '../testing/shuffled-threads';

const BANNER = `${'#'.repeat(300)}\n`;

/** Dated back, so that it is not waited for as half written. */
function writeArchive(path, text) {
  fs.writeFileSync(`${path}~`, gzipSync(text));
  fs.utimesSync(`${path}~`, 1000, 1000);
  fs.renameSync(`${path}~`, path);
}

test('a followed file is not read by a line end that may yet change', () => {
  const path = writeScratch('step\r'.repeat(100));
  const use = async (terminal) => {
    await sleep(400);
    fs.appendFileSync(path, 'error 1\nerror 2\n');
    await until(() => terminal.text.endsWith('2\n'));
    expect(terminal.text).toBe(`${'step\r'.repeat(100)}error 1\nerror 2\n`);
  };
  return following({ paths: [path] }, {}, use);
});

test('a file of a large followed folder is read to its end after it is renamed out of it', () => {
  const folder = folderOf(Object.fromEntries(Array.from({ length: 40 }, (_, at) => [`${at}.log`, 'a\n'])));
  const path = join(folder, '0.log');
  fs.utimesSync(path, 1000, 1000);
  return following({ paths: [folder], globs: ['*.log'] }, {}, async (terminal) => {
    await until(() => terminal.text === 'a\n'.repeat(40));
    fs.appendFileSync(path, 'two\n');
    fs.renameSync(path, `${path}.1`);
    fs.writeFileSync(path, 'three\n');
    await until(() => terminal.text === `${'a\n'.repeat(40)}two\nthree\n`);
  });
});

test('a new file that only starts like another is printed whole', () => {
  const banner = `${'#'.repeat(300)}\n`;
  const folder = folderOf({ 'web-1.log': `${banner}one\n` });
  return following({ paths: [folder] }, {}, async (terminal) => {
    let expected = `${banner}one\n`;
    for (const [name, line] of [
      ['web-2.log', 'one\n'],
      ['web-1.log.1', '2\n'],
      ['web-1.log.2', 'three\n'],
    ]) {
      await until(() => terminal.text === expected);
      fs.writeFileSync(join(folder, name), banner + line);
      expected += banner + line;
    }
    await until(() => terminal.text === expected);
  });
});

test.each([
  ['app.log', fs.writeFileSync],
  ['app.log.2.gz', writeArchive],
])('%s is not taken for a copy of an archive that starts like it', (name, write) => {
  const folder = folderOf({ 'app.log.1.gz': gzipSync(`${BANNER}one\ntwo\n`) });
  return following({ paths: [folder], globs: ['!*~'] }, {}, async (terminal) => {
    await until(() => terminal.text === `${BANNER}one\ntwo\n`);
    write(join(folder, name), `${BANNER}three\n`);
    await until(() => terminal.text === `${BANNER}one\ntwo\n${BANNER}three\n`);
  });
});

test('nor is a new file taken for a copy of a deleted one', () => {
  const folder = folderOf({ 'app.log.2026-01-01': `${BANNER}one\ntwo\n` });
  return following({ paths: [folder] }, {}, async (terminal) => {
    await until(() => terminal.text === `${BANNER}one\ntwo\n`);
    fs.rmSync(join(folder, 'app.log.2026-01-01'));
    await sleep(600);
    fs.writeFileSync(join(folder, 'app.log.2026-01-02'), `${BANNER}3\n`);
    await until(() => terminal.text === `${BANNER}one\ntwo\n${BANNER}3\n`);
  });
});

test('a file that is too long to be checked whole is still read after it is renamed', () => {
  const start = BANNER.repeat(300);
  const path = writeScratch(start);
  return following({ paths: [path] }, {}, async (terminal) => {
    await until(() => terminal.text === start);
    for (const [from, to] of [
      [path, `${path}.1`],
      [`${path}.1`, `${path}.2`],
    ]) {
      fs.renameSync(from, to);
      fs.appendFileSync(path, '');
      await sleep(600);
    }
    fs.appendFileSync(`${path}.2`, 'late\n');
    await until(() => terminal.text === `${start}late\n`);
    expect(terminal.notices).toEqual([`${path}: was replaced by a new file, which is read from its start`]);
  });
});

test('an archive that has been printed is not read again when it is renamed', () => {
  const folder = folderOf({ 'a.log.1.gz': gzipSync('one\n'), 'a.log': 'two\n' });
  return following({ paths: [folder] }, {}, async (terminal) => {
    await until(() => terminal.text === 'one\ntwo\n');
    fs.renameSync(join(folder, 'a.log.1.gz'), join(folder, 'a.log.2.gz'));
    await sleep(1500);
    fs.appendFileSync(join(folder, 'a.log'), 'three\n');
    await until(() => terminal.text === 'one\ntwo\nthree\n');
  });
});

test('an archive that was empty when it was first seen is unpacked', () => {
  const folder = folderOf({ 'a.log': 'one\n' });
  const path = join(folder, 'b.gz');
  let isWritten = false;
  const threads = threadsWith((name, input) => {
    const isOpened = name === 'inspect' && [input].flat().some((each) => each.path === path && each.fd);
    if (isOpened && !isWritten) fs.writeFileSync(path, gzipSync('two\n'));
    isWritten ||= isOpened;
  });
  return following({ paths: [folder] }, { threads }, async (terminal) => {
    await until(() => terminal.text === 'one\n');
    fs.writeFileSync(path, '');
    await until(() => terminal.text === 'one\ntwo\n');
  });
});
