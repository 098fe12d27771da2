import { execFileSync } from 'node:child_process';
import { appendFileSync, readdirSync, readFileSync, renameSync, utimesSync, writeFileSync } from 'node:fs';
import { open, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { MAX_MEMBERS } from '../../../shared/limits';
import { NO_FILTER } from '../../../shared/view-spec';
import { tarOf, zipOf } from '../testing/archives';
import { folderOf, inTerminal, inWindow, newFolder, Terminal, TEXT_STYLE, until } from '../testing/fronts';

const fixture = (name) => readFileSync(join(import.meta.dirname, '../files/spool/fixtures', name));
/** No spool can be made here, so an answer that needs one fails. */
const NO_SPOOL = join(import.meta.filename, 'spool');
const LONG = 'long'.repeat(20);

/** Each file's lines, and the notices, with `b` for the archive's path. */
async function counted(bytes, { inner = '', ...spec } = {}) {
  const folder = join(folderOf({ b: bytes }), '/');
  return inTerminal({ paths: [`${folder}b${inner}`], ...spec }, {}, async ({ jobs }, { controls }) => {
    const { files, notices } = await jobs.count({ filter: NO_FILTER }, controls);
    const read = files.filter(({ encoding }) => encoding);
    const said = (isWanted) =>
      notices.flatMap(({ message, isError }) => (isError === isWanted ? message.replaceAll(folder, '') : []));
    return {
      files: read.map(({ path, lines }) => `${path.replace(folder, '')} ${lines}`),
      skipped: said(false),
      errors: said(true),
    };
  });
}

const LOGS = [
  'b/logs/app.log.10.xz 10',
  'b/logs/app.log.2.gz 20',
  'b/logs/app.log.1 400',
  'b/logs/app.log 300',
  'b/logs/empty 0',
  'b/logs/old/é.log 1',
];

describe.each([
  ...['gnu.tar.gz', 'pax.tar.xz', 'ustar.tar.bz2', 'solid.7z'].map((name) => [name, fixture(name)]),
  ...['deflated', 'stored', 'zip64', 'streamed'].map((name) => [`${name}.zip`, fixture(`${name}.zip`)]),
  ['a plain tar', gunzipSync(fixture('gnu.tar.gz'))],
  ['a zip of only a tar.gz', zipOf([['only.tar.gz', fixture('gnu.tar.gz')]])],
  ['a gzipped 7z', gzipSync(fixture('solid.7z'))],
])('%s', (_, bytes) => {
  test('is a folder, and says what it skips', async () => {
    expect(await counted(bytes)).toEqual({
      files: [...LOGS, `b/${LONG}/${LONG}.txt 3`],
      skipped: [
        'b/core: skipped, as it is a binary file',
        expect.stringMatching(/^b\/link: is a link.*not followed/),
        expect.stringMatching(/^b\/logs\/inner.zip: is a zip archive.*--search-archives/),
      ],
      errors: [],
    });
  });

  test("a member's name is a path", async () => {
    expect((await counted(bytes, { inner: '/logs/app.log.2.gz' })).files).toEqual([LOGS[1]]);
    expect((await counted(bytes, { inner: '/logs/' })).files).toEqual(LOGS);
    expect((await counted(bytes, { inner: '/logs/inner.zip/b.txt' })).files).toEqual([
      'b/logs/inner.zip/b.txt 3',
    ]);
    for (const inner of ['/logs/app', '/logs/app.log/x', '/logs/inner.zip/x'])
      await expect(counted(bytes, { inner })).rejects.toThrow(`b${inner}: no such file`);
  });

  test('globs choose among its files, and among those of the archives in it', async () => {
    expect((await counted(bytes, { globs: ['logs/*.log'] })).files).toEqual([LOGS[3]]);
    expect(await counted(bytes, { globs: ['*.log', '!logs/old/**'], searchesArchives: true })).toEqual({
      files: [LOGS[3], 'b/logs/inner.zip/a.log 4'],
      skipped: [],
      errors: [],
    });
  });

  test("a stamp with no year goes by its member's own time", () =>
    inTerminal(
      { paths: [join(folderOf({ b: bytes }), 'b/logs/old')] },
      {},
      async ({ jobs }, { controls }) => {
        const { files } = await jobs.overview({ filter: NO_FILTER }, controls);
        expect(files[0].earliest).toBe('2018-12-31T23:59:58.000Z');
      },
    ));

  test('when cut, says so, and has no more than it had', async () => {
    const whole = (await counted(bytes)).files.map((file) => file.split(' '));
    for (const share of [0.1, 0.3, 0.5]) {
      const { files, errors } = await counted(
        bytes.subarray(0, Math.floor(share * bytes.findLastIndex(Boolean))),
      );
      expect(errors.join()).toContain('cut or damaged');
      for (const [path, lines] of files.map((file) => file.split(' ')))
        expect(Number(lines)).toBeLessThanOrEqual(Number(whole.find(([each]) => each === path)?.[1] ?? 400));
    }
  });
});

const TWO = [
  ['a.log', 'a\n'.repeat(1000)],
  ['b.log', 'b\n'.repeat(1000)],
];

test.each([
  ['tar', tarOf(TWO), 3572],
  ['zip', zipOf(TWO, true), 2570],
])('a %s that is cut has the files before the cut, and the start of that one', async (_, bytes, length) => {
  const { files, errors } = await counted(bytes.subarray(0, length));
  expect([files, errors.length]).toEqual([['b/a.log 1000', 'b/b.log 250'], 2]);
});

test('a tar that is cut between two files, or has something after its end, says so', async () => {
  expect((await counted(tarOf(TWO).subarray(0, 2560))).errors).toEqual([
    expect.stringContaining('cut or damaged'),
  ]);
  const more = Buffer.concat([tarOf(TWO), Buffer.from('more')]);
  for (const bytes of [more, gzipSync(more)])
    expect((await counted(bytes)).errors).toEqual([
      expect.stringContaining('something else follows the tar'),
    ]);
});

test('a file that is named is checked to the end of its packing', async () => {
  const bytes = gzipSync(tarOf([...TWO, ['c.gz', gzipSync('c\n')]]));
  bytes[bytes.length - 6] ^= 1;
  for (const inner of ['/a.log', '/c.gz'])
    expect((await counted(bytes, { inner })).errors).toEqual([
      expect.stringContaining('gzip data is cut or damaged'),
    ]);
});

test('an answer that stops before the damage does not depend on how far unpacking had got', async () => {
  const paths = [join(folderOf({ a: gzipSync('a\nb\nc').subarray(0, -4) }), 'a')];
  const caveatOf = (filter, maxMatches) =>
    inTerminal({ paths }, {}, async ({ jobs }, { controls }) => {
      const { caveat } = await jobs.count({ filter: { ...NO_FILTER, ...filter }, maxMatches }, controls);
      return caveat !== undefined;
    });
  expect([await caveatOf({}, 1), await caveatOf({ range: { to: 2 } })]).toEqual([false, false]);
  expect([
    await caveatOf({ query: 'c' }, 1),
    await caveatOf({ query: 'x' }, 1),
    await caveatOf({ range: { from: -2 } }, 1),
  ]).toEqual([true, true, true]);
});

test('but a checksum that has failed is always told', async () => {
  const bytes = gzipSync('a\nb\n');
  bytes[bytes.length - 6] ^= 1;
  await inTerminal({ paths: [join(folderOf({ a: bytes }), 'a')] }, {}, async ({ jobs }, { controls }) => {
    const { caveat } = await jobs.count({ filter: { ...NO_FILTER, range: { to: 1 } } }, controls);
    expect(caveat).toContain('damaged');
  });
});

test('the first volume of a split zip is named as one', async () => {
  expect((await counted(fixture('split.zip').subarray(0, 900))).errors).toEqual([
    expect.stringContaining('several volumes'),
  ]);
});

test.each([false, true])('a zip of many small files is read and checked, stored: %s', async (isStored) => {
  const entries = Array.from({ length: 300 }, (_, at) => [`${at}`, at % 2 ? 'a\nb\n' : gzipSync('a\nb\n')]);
  const bytes = zipOf(entries, isStored);
  expect(await counted(bytes)).toEqual({
    files: entries.map(([name]) => `b/${name} 2`),
    skipped: [],
    errors: [],
  });
  bytes[bytes.lastIndexOf('PK\x01\x02') + 16] ^= 1;
  expect((await counted(bytes)).errors).toEqual([expect.stringMatching(/^b\/299: .*damaged/)]);
});

test('a damaged member is an error, also if it then looks binary', async () => {
  const bytes = zipOf(TWO, true).fill(0, 40, 1000);
  expect((await counted(bytes)).errors).toEqual([expect.stringMatching(/^b\/a.log: .*damaged/)]);
});

test.each(['label.tar.gz', 'v7.tar.gz', 'split.zip'])('%s is known without the usual mark', async (name) => {
  expect((await counted(fixture(name))).files).toEqual([LOGS[2], LOGS[3]]);
});

test('a name in a 7z need not be UTF-8', async () => {
  expect(await counted(fixture('latin.7z'))).toEqual({
    files: [expect.stringMatching(/^b\/caf.*log 2$/)],
    skipped: [],
    errors: [],
  });
});

test('a plain tar and a stored zip are read in place, and the zip is still checked', async () => {
  for (const bytes of [tarOf(TWO), zipOf(TWO, true), zipOf(TWO.slice(1), true)])
    await inWindow(
      { paths: [join(folderOf({ b: bytes }), 'b')], spoolFolder: NO_SPOOL },
      {},
      async ({ browser }) => {
        await until(() => browser.status().isIndexed);
        expect(browser.status()).toMatchObject({ lineCount: bytes.length > 4000 ? 2000 : 1000, notices: [] });
      },
    );
  const changed = zipOf(TWO, true).fill('x', 100, 101);
  expect((await counted(changed)).errors).toEqual([
    expect.stringContaining('b/a.log: the zip data is cut or damaged'),
  ]);
});

test.each(['locked.zip', 'locked.7z'])('%s shows what is not encrypted', async (name) => {
  expect(await counted(fixture(name))).toMatchObject({
    files: [LOGS[3]],
    errors: [expect.stringContaining('b/logs/app.log.1: is encrypted')],
  });
});

test('what cannot be read at all says why', async () => {
  expect((await counted(fixture('hidden.7z'))).errors).toEqual([expect.stringContaining('b: is encrypted')]);
  for (const bytes of [fixture('sparse.tar.gz'), gunzipSync(fixture('sparse.tar.gz'))])
    expect(await counted(bytes)).toMatchObject({
      files: [LOGS[3]],
      errors: [expect.stringContaining('b/holes: is a sparse file')],
    });
});

test('a zip of one file stays that file', async () => {
  const withFolder = zipOf([
    ['logs\\', ''],
    ['logs\\a.log', 'a\n'.repeat(300)],
  ]);
  for (const bytes of [fixture('mac.zip'), withFolder, Buffer.concat([withFolder, Buffer.from('\n')])])
    expect(await counted(bytes)).toEqual({ files: ['b 300'], skipped: [], errors: [] });
  expect((await counted(withFolder, { inner: '/logs/a.log' })).files).toEqual(['b/logs/a.log 300']);
});

test('a name is only text, and one that comes twice is two files', async () => {
  const entries = ['../../up', '/abs/x', 'a', './a', 'a (2)'].map((name, at) => [name, '\n'.repeat(at + 1)]);
  for (const bytes of [gzipSync(tarOf(entries)), zipOf(entries)]) {
    const spoolFolder = newFolder();
    const { files } = await counted(bytes, { spoolFolder });
    expect(files.sort()).toEqual(['b/../../up 1', 'b/a (2) (2) 5', 'b/a (2) 4', 'b/a 3', 'b/abs/x 2']);
    expect(readdirSync(spoolFolder)).toEqual([]);
    expect((await counted(bytes, { inner: '/a (2)' })).files).toEqual(['b/a (2) 4']);
  }
});

test('archives in a folder are skipped unless they are asked for', async () => {
  const folder = folderOf({
    'a.log': 'a\n',
    'b.tgz': gzipSync(tarOf(TWO)),
    'c.zip': 'no zip\n',
    'd.zip': zipOf([['b.log', 'd\n']]),
  });
  const printed = (spec) =>
    inTerminal({ paths: [folder], ...spec }, {}, async ({ jobs }, terminal) => {
      const { notices } = await jobs.print(
        { filter: NO_FILTER, maxMatches: 1 },
        TEXT_STYLE,
        terminal.controls,
      );
      return [terminal.text, notices.length];
    });
  expect(await printed({})).toEqual(['a\nno zip\nd\n', 1]);
  expect(await printed({ searchesArchives: true })).toEqual(['a\na\nb\nno zip\nd\n', 0]);
  expect(await printed({ searchesArchives: true, globs: ['b.log'] })).toEqual(['b\nd\n', 0]);
});

describe('limits', () => {
  test('of nesting', async () => {
    const wrap = (inside, depth) =>
      depth
        ? wrap(
            tarOf([
              ['in.tar', inside],
              ['a', 'a\n'],
            ]),
            depth - 1,
          )
        : inside;
    expect(await counted(wrap(tarOf(TWO), 4), { searchesArchives: true })).toMatchObject({
      files: ['b/a 1', 'b/in.tar/a 1', 'b/in.tar/in.tar/a 1'],
      skipped: [expect.stringContaining('only 3 deep')],
    });
  });

  test('of members', async () => {
    const { files, errors } = await counted(gzipSync(tarOf(Array(MAX_MEMBERS + 1).fill(['a', '']))));
    expect([files.length, errors]).toEqual([MAX_MEMBERS, [expect.stringContaining('first 100,000 files')]]);
  });

  const MIB = 'a line\n'.repeat(150_000);

  test('of size: the terminal stops, but not where nothing is kept', async () => {
    const { files, errors } = await counted(zipOf([['a', MIB]], false, 1000), { maxUnpacked: 5e6 });
    expect(files.length).toBeLessThan(20);
    expect([...new Set(errors)]).toEqual([expect.stringMatching(/^b: unpacking stopped.*--max-unpacked/)]);
    expect((await counted(gzipSync(MIB.repeat(20)), { maxUnpacked: 5e6 })).files).toEqual(['b 3000000']);
  });

  test('of size: the window asks', () =>
    inWindow(
      { paths: [join(folderOf({ b: gzipSync(MIB.repeat(40)) }), 'b')], maxUnpacked: 5e6 },
      {},
      async ({ browser }) => {
        await until(() => browser.status().isPaused);
        expect(browser.status().notices).toMatchObject([
          { message: expect.stringContaining('Resume goes on') },
        ]);
        browser.resume();
        await until(() => browser.status().isIndexed);
        expect(browser.status()).toMatchObject({ lineCount: 6_000_000, notices: [] });
      },
    ));
});

test('in the window, files can be read while the rest waits, and a save takes them all', async () => {
  const entries = [['z.log', 'z\n'], ...Array.from('abcdefgh', (name) => [name, `${name}\n`.repeat(3e6)])];
  const path = join(folderOf({ b: gzipSync(tarOf(entries)) }), 'b');
  await inWindow({ paths: [path], maxUnpacked: 1e7 }, {}, async ({ browser, jobs }) => {
    await until(() => browser.status().isPaused && browser.status().lineCount > 3e6);
    expect(browser.status().isIndexed).toBe(false);
    const terminal = new Terminal();
    const saving = jobs.save({ filter: { ...NO_FILTER, query: 'h OR z' } }, {}, terminal.controls);
    browser.resume();
    await saving;
    expect(terminal.text === `${entries.at(-1)[1]}z\n`).toBe(true);
  });
});

test('in the window, an archive that is replaced is read again, and is never written to', async () => {
  const folder = folderOf({ b: tarOf(TWO) });
  await inWindow({ paths: [join(folder, 'b')] }, {}, async ({ browser, jobs }) => {
    await until(() => browser.status().lineCount === 2000);
    const target = { path: join(folder, 'b'), existing: 'replace' };
    await expect(jobs.save({ filter: NO_FILTER }, { target }, new Terminal().controls)).rejects.toThrow(
      'viewed',
    );
    writeFileSync(join(folder, 'new'), zipOf([...TWO, ['c', 'c\n']]));
    renameSync(join(folder, 'new'), join(folder, 'b'));
    await until(() => browser.status().lineCount === 2001);
    await browser.reload();
    await until(() => browser.status().isIndexed && browser.status().set.files === 3);
  });
});

const ENDLESS = Buffer.concat(Array(300).fill(gzipSync('a line\n'.repeat(150_000))));

test('a file that the window asks about holds up no other, and takes its question along when it is left out', () => {
  const folder = folderOf({ 'a.gz': ENDLESS, 'b.gz': gzipSync('b\n') });
  return inWindow({ paths: [folder], maxUnpacked: 5e6 }, {}, async (session) => {
    const { browser } = session;
    await until(() => browser.status().isPaused);
    browser.setIncluded([session.files()[0].id], false);
    await until(() => browser.status().isIndexed);
    expect(browser.status()).toMatchObject({ lineCount: 1, isPaused: false, notices: [] });
    browser.setIncluded(undefined, true);
    expect(browser.status().isPaused).toBe(true);
  });
});

test('packed files that are renamed before their turn are still read', () => {
  const names = Array.from('abcdefgh');
  const folder = folderOf(Object.fromEntries(names.map((name) => [name, fixture('numbered.bz2')])));
  for (const name of names) utimesSync(join(folder, name), 1e9, 1e9);
  return inWindow({ paths: [folder] }, {}, async ({ browser }) => {
    for (const name of names) renameSync(join(folder, name), join(folder, `x${name}`));
    await until(() => browser.status().isIndexed && browser.status().lineCount === 240_000);
    expect(browser.status().notices).toEqual([]);
  });
});

test('members are still read in place after their archive is renamed', () => {
  const folder = folderOf({ b: tarOf(TWO) });
  utimesSync(join(folder, 'b'), 1e9, 1e9);
  return inWindow({ paths: [folder], searchesArchives: true }, {}, async ({ browser }) => {
    await until(() => browser.status().isIndexed);
    renameSync(join(folder, 'b'), join(folder, 'c'));
    browser.setFilter({ ...NO_FILTER, query: 'b' });
    await until(() => browser.status().matches.isFinal);
    expect(browser.status()).toMatchObject({ matches: { count: 1000 }, notices: [] });
  });
});

test('a member that was named stays readable when its archive is renamed', () => {
  const folder = folderOf({ b: tarOf(TWO) });
  return inWindow({ paths: [join(folder, 'b/a.log')] }, {}, async ({ browser }) => {
    await until(() => browser.status().isIndexed);
    renameSync(join(folder, 'b'), join(folder, 'gone'));
    await until(() => browser.status().notices.length > 0);
    expect(browser.status()).toMatchObject({
      lineCount: 1000,
      notices: [{ message: expect.stringContaining('stays readable') }],
    });
  });
});

test('an archive that is still being written has no final count, and a save waits for it', () => {
  const path = join(folderOf({ b: tarOf(TWO).subarray(0, 3000) }), 'b');
  return inWindow({ paths: [path] }, {}, async ({ browser, jobs }) => {
    await until(() => browser.status().isIndexed);
    appendFileSync(path, tarOf(TWO).subarray(3000));
    await until(() => !browser.status().isIndexed);
    const terminal = new Terminal();
    const { caveat } = await jobs.save({ filter: NO_FILTER }, {}, terminal.controls);
    expect([terminal.text.length, caveat]).toEqual([4000, undefined]);
  });
});

test.skipIf(process.platform === 'win32')(
  'of an archive in an open pipe, the window saves what has come',
  async () => {
    const path = join(newFolder(), 'pipe');
    execFileSync('mkfifo', [path]);
    await inWindow({ paths: [path] }, {}, async ({ browser, jobs }) => {
      const writer = await open(path, 'w');
      await writer.write(tarOf(TWO).subarray(0, 3572));
      await until(() => browser.status().lineCount === 1250);
      const terminal = new Terminal();
      const { caveat } = await jobs.save({ filter: NO_FILTER }, {}, terminal.controls);
      expect([terminal.text.length, caveat]).toEqual([2500, expect.stringContaining('still open')]);
      await writer.close();
    });
  },
);

test.skipIf(process.platform === 'win32')('but all of one whose pipe has closed', async () => {
  const path = join(newFolder(), 'pipe');
  execFileSync('mkfifo', [path]);
  await inWindow({ paths: [path] }, {}, async ({ browser, jobs }) => {
    await writeFile(path, tarOf(Array.from('abcd', (name) => [name, fixture('numbered.bz2')])));
    await until(() => browser.status().set?.files === 4);
    const terminal = new Terminal();
    await jobs.save({ filter: { ...NO_FILTER, query: '30000' } }, {}, terminal.controls);
    expect(terminal.text).toBe('line 30000\n'.repeat(4));
  });
});

test('however many files are left out midway, the others are read', () => {
  const folder = folderOf({
    ...Object.fromEntries(Array.from('abcdefghi', (name) => [name, ENDLESS])),
    z: gzipSync('z\n'),
  });
  return inWindow({ paths: [folder], maxUnpacked: 1e6 }, {}, async (session) => {
    for (const { id } of session.files().slice(0, -1)) {
      await until(() => session.browser.status().isPaused);
      session.browser.setIncluded([id], false);
    }
    await until(() => session.browser.status().isIndexed);
    expect(session.browser.status().lineCount).toBe(1);
  });
});

test('files that all fail alike give their reason in the window', () => {
  const bytes = zipOf(TWO);
  for (const at of [bytes.indexOf('PK\x01\x02'), bytes.lastIndexOf('PK\x01\x02')]) bytes[at + 8] = 1;
  return inWindow({ paths: [join(folderOf({ b: bytes }), 'b')] }, {}, async ({ browser }) => {
    await until(() => browser.status().isIndexed);
    expect(browser.status().notices).toMatchObject([
      { message: expect.stringMatching(/is encrypted.*1 more file/) },
    ]);
  });
});
