import * as fs from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import * as any from '../testing/arbitraries';
import { NO_FILTER } from '../../../shared/view-spec';
import { STANDARD_LAYOUT } from '../base/snapshot';
import { IndexCache } from '../files/remember/index-cache';
import {
  allRows,
  inline,
  scanned,
  scratchFolder,
  viewOf,
  withCatalog,
  writeScratch,
} from '../testing/harness';
import { naiveLines, naiveRows } from '../testing/naive';
import { FORMAT_VERSION, manifestIn, readManifest } from '../worker/remember/manifest';
import { toPages, withPages } from '../worker/remember/pages';
import { Builder } from './remember';

const newCache = (capBytes = 2 ** 30) =>
  new IndexCache(fs.mkdtempSync(join(scratchFolder, 'cache-')), capBytes);
const layout = { ...STANDARD_LAYOUT, blockBytes: 256, chunkBytes: 1024, segmentBlocks: 64 };
const numbered = (count, from = 0) =>
  Array.from({ length: count }, (_, at) => `line id-${from + at}-x\n`).join('');
const entriesOf = (cache) => fs.readdirSync(cache.folder).map((name) => join(cache.folder, name));
const filesOf = (cache) =>
  entriesOf(cache).flatMap((entry) =>
    fs
      .readdirSync(entry)
      .sort()
      .map((name) => join(entry, name)),
  );

/** With `steps`, it is cancelled after so many tasks. */
function build(path, setup, steps = Infinity) {
  return withCatalog([path], { ...setup, remembers: true }, async ({ document, files }) => {
    const builder = new Builder(viewOf(document), files[0], setup.cache);
    const controller = new AbortController();
    const onStep = () => --steps <= 0 && controller.abort();
    await builder.run({ ...inline, signal: controller.signal, indexes: true, onStep }).catch((error) => {
      if (error.name !== 'AbortError') throw error;
    });
    await builder.finish(inline.executor);
    return files[0];
  });
}

function look(path, setup, filter) {
  return withCatalog([path], setup, async ({ document }) => {
    const [file] = document.files;
    const recalled = file.signedBlocks;
    const view = await scanned(document, filter);
    const rows = (await allRows(view)).map((row) => [row.line, row.text]);
    await scanned(document);
    return { rows, lines: document.totals().lines, recalled, file, bytesRead: view.bytesRead };
  });
}

async function expectTruth(path, setup, query) {
  const lines = naiveLines(fs.readFileSync(path, 'utf8'));
  const seen = await look(path, setup, { query });
  expect([seen.lines, seen.rows]).toEqual([
    lines.length,
    naiveRows(lines, { ...NO_FILTER, query }).map((row) => [row.line, row.text]),
  ]);
  return seen;
}

describe('results are the same with an index as without', () => {
  const LONG_WORDS = ['error', 'ERROR', 'asks', 'A\u017f\u212aS', 'disk', 'ab12', ' ', '-', 'a'];
  const FOREIGN = [
    'ошибка',
    'ОШИБКА',
    'café',
    'cafe\u0301',
    'ΟΔΟΣ',
    'οδος',
    'straẞe',
    'İıiI',
    '上海市长',
    '😀𐐀𐐨😀',
    'Ⱥⱥᲀв',
    '\ufffd',
  ];

  test.each([
    ['utf-8', [...LONG_WORDS, ...FOREIGN, '\r', '\0']],
    ['utf-16be', [...LONG_WORDS, ...FOREIGN]],
    ['koi8-r', ['error', 'ошибка', 'ОШИБКА', 'Ёж', ' ']],
    ['shift_jis', ['error', '上海市長', '表ソ', ' ']],
  ])('in %s, built in part, then extended after an append', async (encoding, words) => {
    let spared = 0;
    const content = any.content([...words, 'er\x1b[1mror']);
    // Cut from the text, a query runs across words, and has matches to lose.
    const piece = fc.option(fc.tuple(fc.nat(), fc.nat(), fc.integer({ min: 4, max: 12 })), { freq: 2 });
    const separator = fc.constantFrom(undefined, undefined, undefined, 'rr', '\n\n');
    await fc.assert(
      fc.asyncProperty(
        content,
        any.filter(words),
        piece,
        any.tinyLayout,
        separator,
        fc.nat(),
        fc.nat(5),
        async (text, typed, cutOut, layout, separator, cut, steps) => {
          const lines = naiveLines(text, separator);
          const letters = [...(lines[cutOut?.[0] % lines.length]?.text ?? '')];
          const query = letters
            .slice(cutOut?.[1] % letters.length)
            .slice(0, cutOut?.[2])
            .join('');
          const filter = query ? { ...typed, mode: 'text', query } : typed;
          const bytes = iconv.encode(text, encoding);
          const setup = { layout, read: { encoding, separator }, cache: newCache() };
          const path = writeScratch(bytes.subarray(0, cut % (bytes.length + 1)));
          await build(path, setup, steps);
          fs.appendFileSync(path, bytes.subarray(cut % (bytes.length + 1)));
          for (const isWhole of [false, true]) {
            const built = isWhole && (await build(path, setup));
            const { rows, lines: count, recalled, file, bytesRead } = await look(path, setup, filter);
            expect([count, rows]).toEqual([
              lines.length,
              naiveRows(lines, filter).map((row) => [row.line, row.text]),
            ]);
            if (built) expect(recalled).toBe(built.stableBlocks);
            const withLines = file.index.lines.copy(0, file.blocks).filter(Boolean).length;
            if (!filter.range && rows.length > 0 && bytesRead < withLines * layout.blockBytes) spared++;
          }
          fs.rmSync(setup.cache.folder, { recursive: true });
        },
      ),
      any.runs(100),
    );
    expect(spared).toBeGreaterThan(5);
  });

  test('among bytes that are not UTF-8', () => {
    const pieces = ['0a', '0a', '61', '6162', 'c3a9c3a9', 'c3', 'a9', 'e284aa', 'e284', 'f09f', 'ff', '1b37'];
    return fc.assert(
      fc.asyncProperty(
        fc.array(fc.constantFrom(...pieces), { maxLength: 200, size: 'max' }),
        fc.nat(),
        any.tinyLayout,
        async (hex, at, layout) => {
          const path = writeScratch(Buffer.from(hex.join(''), 'hex'));
          const text = fs.readFileSync(path, 'utf8');
          const setup = { layout, read: { encoding: 'utf-8' }, cache: newCache() };
          await build(path, setup);
          await expectTruth(path, setup, `"${text.slice(at % (text.length + 1)).slice(0, 5)}"`);
        },
      ),
      any.runs(150),
    );
  });

  test('for a record whose match is in the next block', async () => {
    const path = writeScratch(
      `id,note\n${'1,plain\n'.repeat(100)}2,"${'long\n'.repeat(200)}needle"\n${'3,plain\n'.repeat(100)}`,
    );
    const setup = { layout, cache: newCache() };
    await build(path, setup);
    expect(
      (await look(path, setup, { query: 'needle', asRecords: true, fields: { format: 'csv' } })).rows.map(
        ([line]) => line,
      ),
    ).toEqual([102]);
  });

  test('when the encoding is settled only by an append', async () => {
    const path = writeScratch(numbered(2000));
    const setup = { layout, cache: newCache() };
    await build(path, setup);
    fs.appendFileSync(
      path,
      iconv.encode('Произошла ошибка при чтении файла с диска\n'.repeat(30) + numbered(100), 'windows-1251'),
    );
    for (const step of ['grown', 'extended']) {
      const { rows, file } = await look(path, setup, { query: 'ошибка' });
      expect([step, rows.length, file.probe.format.encoding]).toEqual([step, 30, 'windows-1251']);
      await build(path, setup);
    }
  });
});

test('a regex that ignores case finds its lines under a query that does not', async () => {
  const path = writeScratch(numbered(5000));
  const setup = { layout, cache: newCache() };
  await build(path, setup);
  const filter = { alternatives: ['line re:(?i)ID-1234-X', 'id-77-x'], caseSensitive: true };
  const { bytesRead, rows } = await look(path, setup, filter);
  expect(rows).toHaveLength(2);
  expect(bytesRead).toBeLessThan(fs.statSync(path).size / 10);
});

test.each(['id-1234-x', 'ID-1234-X OR id-77-x', 'line id-1234-', 're:^\\w+.id-1234-[a-z]'])(
  '%s reads only a few blocks',
  async (query) => {
    const path = writeScratch(numbered(5000));
    const setup = { layout, cache: newCache() };
    await build(path, setup);
    const { bytesRead, rows } = await expectTruth(path, setup, query);
    expect(rows.length).toBeGreaterThan(0);
    expect(bytesRead).toBeLessThan(fs.statSync(path).size / 20);
  },
);

describe('an index is dropped', () => {
  const prepare = async () => {
    const path = writeScratch(numbered(10_000));
    fs.utimesSync(path, 1000, 1000);
    const setup = { layout, cache: newCache() };
    await build(path, setup);
    expect((await look(path, setup, {})).recalled).toBeGreaterThan(500);
    return { path, setup };
  };
  const overwrite = (path, text, at) => {
    const fd = fs.openSync(path, 'r+');
    fs.writeSync(fd, text, at);
    fs.closeSync(fd);
  };

  test.each([
    ['an edit between the samples', (path) => overwrite(path, 'needle\n', 6000)],
    [
      'the same, with the time set back',
      (path) => (overwrite(path, 'needle\n', 6000), fs.utimesSync(path, 1000, 1000)),
    ],
    ['a truncation', (path) => fs.writeFileSync(path, `needle\n${numbered(5000)}`)],
    ['a longer rewrite', (path) => fs.writeFileSync(path, `needle\n${numbered(11_000)}`)],
  ])('after %s, and stays dropped after an append', async (_, change) => {
    const { path, setup } = await prepare();
    change(path);
    for (const added of ['', numbered(10_000)]) {
      fs.appendFileSync(path, added);
      expect(await expectTruth(path, setup, 'needle')).toMatchObject({
        recalled: 0,
        rows: [expect.anything()],
      });
    }
  });

  test('when the file changes while it is built', async () => {
    const path = writeScratch(numbered(10_000));
    const cache = newCache();
    await withCatalog([path], { layout, cache, remembers: true }, async ({ document, files }) => {
      const building = new Builder(viewOf(document), files[0], cache).run({
        ...inline,
        indexes: true,
        onStep: () => overwrite(path, 'needle', 0),
      });
      await expect(building).rejects.toThrow('TRAWL_CHANGED');
    });
    expect((await expectTruth(path, { layout, cache }, 'needle')).recalled).toBe(0);
  });

  test('when it is of another version', async () => {
    const { path, setup } = await prepare();
    const [entry] = entriesOf(setup.cache);
    const text = JSON.stringify({ ...readManifest(entry), version: FORMAT_VERSION + 1 });
    fs.writeFileSync(manifestIn(entry), Buffer.concat([...toPages(manifestIn(entry), Buffer.from(text))]));
    expect((await expectTruth(path, setup, 'id-5-x')).recalled).toBe(0);
    expect(entriesOf(setup.cache)).toEqual([]);
  });

  test('or does no harm, whatever happens to its files, and is built again', async () => {
    const path = writeScratch(numbered(3000));
    const harms = {
      cut: (file, at) => fs.truncateSync(file, at % fs.statSync(file).size),
      flip: (file, at) =>
        fs.writeFileSync(
          file,
          fs.readFileSync(file).map((byte, index, all) => (index === at % all.length ? byte ^ 4 : byte)),
        ),
      zero: (file, at) =>
        fs.writeFileSync(file, fs.readFileSync(file).fill(0, 0, at % fs.statSync(file).size)),
      remove: (file) => fs.rmSync(file),
      swap: (file, _, other) => fs.copyFileSync(other, file),
    };
    await fc.assert(
      fc.asyncProperty(
        fc.constantFrom(...Object.keys(harms)),
        fc.nat(),
        fc.nat(),
        fc.nat(),
        fc.nat(2999),
        async (harm, which, other, at, id) => {
          const setup = { layout, cache: newCache() };
          await build(path, setup);
          const files = filesOf(setup.cache);
          harms[harm](files[which % files.length], at, files[other % files.length]);
          await expectTruth(path, setup, `id-${id}-x`);
          await build(path, setup);
          await expectTruth(path, setup, `id-${id}-x`);
          fs.rmSync(setup.cache.folder, { recursive: true });
        },
      ),
      any.runs(40),
    );
  });
});

test('a manifest that is well summed but ill formed is passed over', async () => {
  const path = writeScratch(numbered(3000));
  const setup = { layout, cache: newCache() };
  await fc.assert(
    fc.asyncProperty(
      fc.nat(),
      fc.nat(9),
      fc.constantFrom('', '"', '{', ']', 'null', '-', '../', '1e999', '\0'),
      async (at, length, junk) => {
        await build(path, setup);
        const [entry] = entriesOf(setup.cache);
        const text = JSON.stringify(readManifest(entry));
        const spoilt = text.slice(0, at % text.length) + junk + text.slice((at % text.length) + length);
        fs.writeFileSync(
          manifestIn(entry),
          Buffer.concat([...toPages(manifestIn(entry), Buffer.from(spoilt))]),
        );
        await expectTruth(path, setup, 'id-2000-x');
        await setup.cache.clear();
      },
    ),
    any.runs(40),
  );
});

test('an index built with other options is not used', async () => {
  const path = writeScratch(numbered(2000).replaceAll('id', 'i\x1b[1md'));
  const cache = newCache();
  await build(path, { layout, cache, read: { rawEscapes: true } });
  expect(await expectTruth(path, { layout, cache }, 'id-70-x')).toMatchObject({
    recalled: 0,
    rows: [[71, 'line id-70-x']],
  });
});

test('the least recently used index makes room, and one that cannot fit is kept in part', async () => {
  const [first, second, third] = [1, 2, 3].map(() => writeScratch(numbered(2000)));
  const probe = newCache();
  await build(first, { layout, cache: probe });
  const capBytes = 2.5 * (await probe.size());
  const setup = { layout, cache: newCache(capBytes) };
  const recalled = async (path) => (await look(path, setup, {})).recalled > 0;
  for (const path of [first, second]) await build(path, setup);
  for (const entry of entriesOf(setup.cache)) fs.utimesSync(entry, 1000, 1000);
  await recalled(first);
  await build(third, setup);
  expect([await recalled(first), await recalled(second), await recalled(third)]).toEqual([true, false, true]);

  const large = writeScratch(numbered(20_000));
  await expect(build(large, setup)).rejects.toThrow('indexes may take only');
  expect(await setup.cache.size()).toBeLessThanOrEqual(capBytes);
  expect((await expectTruth(large, setup, 'id-19999-x')).recalled).toBeGreaterThan(0);
});

test('version 3 means these bytes: a change to them needs a new version', async () => {
  const cache = newCache();
  await build(writeScratch(`${numbered(500)}Größe ошибка 上海市长\r\n${numbered(100)}`), { layout, cache });
  const [segment] = filesOf(cache);
  expect([FORMAT_VERSION, withPages(segment, (read) => crc32(read(0)))]).toEqual([3, 3804645666]);
});
