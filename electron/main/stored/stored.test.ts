import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, writeScratch } from '../../engine/testing/harness';
import { inspect } from '../../engine/worker/disk/inspect';
import { formatFilters, parseFilters, parseSettings } from './format';
import { SettingsFile } from './settings-file';
import { KEPT_TABLES, storedTableOf, storeTable } from './tables';

const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8');
const newFolder = () => mkdtempSync(join(scratchFolder, 'settings-'));

test.each([1, 2, 3, 4, 5])('settings of version %i open whole', (version) => {
  const text = fixture(`settings-v${version}.json`);
  expect(parseSettings(text)).toMatchObject({
    showsTimeline: true,
    tables: [],
    ...JSON.parse(text),
    version: 5,
  });
});

test('bookmarks of version 1 still know their file', () => {
  const [{ bytes, fingerprint }] = parseSettings(fixture('settings-v1.json')).bookmarks;
  expect(
    inspect({ path: writeScratch('a line\n'.repeat(20_000)), earlierSize: bytes }).earlierFingerprint,
  ).toBe(fingerprint);
});

test.each([1, 2, 3])('exported filters of version %i open whole, and are exported in it again', (version) => {
  const text = fixture(`filters-v${version}.json`);
  expect(JSON.parse(String(formatFilters(parseFilters(text))[0]))).toEqual(JSON.parse(text));
  expect(() => parseFilters('{"version":4}')).toThrow('newer');
  expect(() => parseFilters('[]')).toThrow('not a file of Trawl filters');
});

test.each([
  [{ sort: { by: 'took' } }, 3],
  [{ alternatives: ['a'] }, 3],
  [{ alternatives: [] }, 1],
])('a filter with %j is exported as version %i', (change, version) => {
  const [{ name, filter }] = parseFilters(fixture('filters-v1.json'));
  const [text] = formatFilters([{ name, filter: { ...filter, ...change } }]);
  expect(JSON.parse(String(text)).version).toBe(version);
});

test('the table choices of the files that were changed last are kept', async () => {
  const folder = newFolder();
  const settings = await SettingsFile.load(folder);
  const off = { isOn: false, columns: [] };
  for (let file = 0; file < KEPT_TABLES; file++) storeTable(settings, [`/${file}.csv`], off);
  storeTable(settings, ['/0.csv'], off);
  storeTable(settings, ['/new.csv'], off);
  await settings.flush();
  const later = await SettingsFile.load(folder);
  expect(later.values.tables).toHaveLength(KEPT_TABLES);
  expect(['/0.csv', '/1.csv'].map((path) => storedTableOf(later, [path]))).toEqual([off, { columns: [] }]);
});

test('settings of a newer version are left as they are', async () => {
  const folder = newFolder();
  writeFileSync(join(folder, 'settings.json'), '{"version":99}');
  const settings = await SettingsFile.load(folder);
  settings.change({ zoom: 200 });
  await settings.flush();
  expect([settings.problem, readFileSync(join(folder, 'settings.json'), 'utf8')]).toEqual([
    expect.stringContaining('newer'),
    '{"version":99}',
  ]);
});

test('two processes keep the changes of each other', async () => {
  const folder = newFolder();
  const [first, second] = [await SettingsFile.load(folder), await SettingsFile.load(folder)];
  first.change({ zoom: 200 });
  await first.flush();
  second.change({ wraps: true });
  await second.flush();
  expect((await SettingsFile.load(folder)).values).toMatchObject({ zoom: 200, wraps: true });
});
