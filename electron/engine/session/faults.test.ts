import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { afterEach, expect, test, vi } from 'vitest';
import { NO_FILTER } from '../../../shared/view-spec';
import {
  allRows,
  inline,
  printed,
  saveView,
  scanned,
  viewOf,
  withDocument,
  writeScratch,
} from '../testing/harness';
import { noticesOf } from './notices';

// The system calls are real, until a test makes one of them fail.
const faults = vi.hoisted(() => ({ read: undefined, open: undefined, write: undefined, free: undefined }));
const failure = vi.hoisted(() => (code) => Object.assign(new Error(`${code}: raw system text`), { code }));

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const readSync = (fd, buffer, at, length, position) => {
    if (faults.read && length > 1 && position + length > faults.read.after) throw failure(faults.read.code);
    return fs.readSync(fd, buffer, at, length, position);
  };
  return { ...fs, readSync };
});

vi.mock('node:fs/promises', async (original) => {
  const fs = await original();
  const open = async (...words) => {
    if (faults.open) throw failure(faults.open);
    const handle = await fs.open(...words);
    const write = handle.write.bind(handle);
    handle.write = (...rest) =>
      faults.write && faults.write.after-- <= 0 ? Promise.reject(failure(faults.write.code)) : write(...rest);
    return handle;
  };
  const statfs = async (path) => ({
    ...(await fs.statfs(path)),
    ...(faults.free !== undefined && { bavail: faults.free }),
  });
  return { ...fs, open, statfs };
});

afterEach(() => Object.keys(faults).forEach((name) => (faults[name] = undefined)));

const TEXT = 'nine char\n'.repeat(500_000);
const save = (document, target, existing) =>
  saveView(viewOf(document, NO_FILTER), target, { ...inline, existing, isViewed: () => false });

test.each([
  ['EACCES', 'permission denied'],
  ['EBUSY', 'locked by another program'],
  ['ENODEV', 'the device or network share is gone'],
])('%s on opening is "%s"', async (code, cause) => {
  faults.open = code;
  await expect(withDocument('a', {}, scanned)).rejects.toThrow(new RegExp(`^\\S+file-\\d+: ${cause}$`));
});

test('a read that fails midway keeps what was read in view', () =>
  withDocument(TEXT, {}, async (document, path) => {
    faults.read = { code: 'EIO', after: 2 ** 20 };
    const view = await scanned(document);
    expect(noticesOf(document)).toMatchObject([
      { message: `${path}: the device reported an input/output error`, isError: true },
    ]);
    expect(view.totals().rows).toBeGreaterThan(70_000);
    expect((await allRows(view)).length).toBe(view.totals().rows);
  }));

test.each([
  ['replace', 'write', { code: 'ENOSPC', after: 1 }, 'the disk is full'],
  ['append', 'write', { code: 'ENOSPC', after: 1 }, 'the disk is full'],
  ['replace', 'read', { code: 'ESTALE', after: 2 ** 21 }, 'share is gone'],
])('a %s whose %s fails leaves the target as it was', (existing, call, fault, cause) =>
  withDocument(TEXT, {}, async (document) => {
    const target = writeScratch('old\n');
    faults[call] = { ...fault };
    await expect(save(document, target, existing)).rejects.toThrow(cause);
    expect(readFileSync(target, 'utf8')).toBe('old\n');
  }),
);

test('unpacking stops before the disk is full', () => {
  faults.free = 1000;
  return withDocument(gzipSync(TEXT), {}, async (document) => {
    await printed(document);
    expect(noticesOf(document)[0].message).toMatch(/reading stopped, as only .* is free in .*--spool-dir/);
  });
});

test.skipIf(!existsSync('/proc/self/fd'))(
  'closing leaves no handle, also in the middle of unpacking',
  async () => {
    const handles = () => readdirSync('/proc/self/fd').length;
    const before = handles();
    for (const content of [TEXT, gzipSync(TEXT)]) {
      await withDocument(content, {}, (document) => printed(document));
      await withDocument(content, {}, async () => undefined);
    }
    expect(handles()).toBe(before);
  },
);
