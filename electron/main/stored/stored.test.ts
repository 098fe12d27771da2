import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder, writeScratch } from '../../engine/testing/harness';
import { inspect } from '../../engine/worker/disk/inspect';
import { parseFilters, parseSettings } from './format';
import { SettingsFile } from './settings-file';

const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name), 'utf8');
const newFolder = () => mkdtempSync(join(scratchFolder, 'settings-'));

test('settings of version 1 open whole', () => {
  expect(parseSettings(fixture('settings-v1.json'))).toMatchObject(JSON.parse(fixture('settings-v1.json')));
});

test('bookmarks of version 1 still know their file', () => {
  const [{ bytes, fingerprint }] = parseSettings(fixture('settings-v1.json')).bookmarks;
  expect(
    inspect({ path: writeScratch('a line\n'.repeat(20_000)), earlierSize: bytes }).earlierFingerprint,
  ).toBe(fingerprint);
});

test('exported filters of version 1 open whole', () => {
  expect(parseFilters(fixture('filters-v1.json'))).toMatchObject(
    JSON.parse(fixture('filters-v1.json')).filters,
  );
  expect(() => parseFilters('{"version":2}')).toThrow('newer');
  expect(() => parseFilters('[]')).toThrow('not a file of Trawl filters');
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
