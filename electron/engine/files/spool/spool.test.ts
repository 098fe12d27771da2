import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { noticesOf } from '../../session/notices';
import { printed, scratchFolder, withCatalog, withDocument } from '../../testing/harness';

const fixture = (name) => readFileSync(join(import.meta.dirname, 'fixtures', name));
const numbered = (count) => Array.from({ length: count }, (_, index) => `line ${index + 1}\n`).join('');
const TEXT = numbered(30_000);

const read = (bytes) =>
  withDocument(bytes, {}, async (document) => ({
    text: await printed(document),
    errors: noticesOf(document).flatMap(({ isError, message }) => (isError ? [message] : [])),
  }));

const STREAMS = [
  ['gzip', gzipSync(TEXT)],
  ['zstd', fixture('numbered.zst')],
  ['bzip2', fixture('numbered.bz2')],
  ['xz', fixture('numbered.xz')],
];

describe.each([...STREAMS.map((each) => [...each, TEXT]), ['zip', fixture('one.zip'), numbered(3000)]])(
  '%s',
  (name, bytes, text) => {
    const damaged = [expect.stringContaining(`the ${name} data is cut or damaged`)];

    test('is known by its content', async () => {
      expect(await read(bytes)).toEqual({ text, errors: [] });
    });

    test('when cut, shows a true start and says so', async () => {
      for (const length of [12, 40, Math.floor(0.9 * bytes.length), bytes.length - 10, bytes.length - 1]) {
        const result = await read(bytes.subarray(0, length));
        expect(result.errors).toEqual(damaged);
        expect(text.startsWith(result.text.slice(0, -1))).toBe(true);
        if (length > 40) expect(result.text.length).toBeGreaterThan(text.length / 4);
      }
    });

    test('with a changed byte, says so', async () => {
      for (const share of [0.2, 0.5, 0.8]) {
        const changed = Buffer.from(bytes);
        changed[Math.floor(share * bytes.length)] ^= 0x55;
        expect((await read(changed)).errors).toEqual(damaged);
      }
    });
  },
);

describe.each(STREAMS)('%s in several members', (_, bytes) => {
  test('is read to its end', async () => {
    expect(await read(Buffer.concat([bytes, bytes, bytes]))).toEqual({ text: TEXT.repeat(3), errors: [] });
  });

  test('never drops what follows in silence', async () => {
    expect((await read(Buffer.concat([bytes, Buffer.from('plain text after it\n')]))).errors).toHaveLength(1);
  });
});

test('a gzip with a wrong checksum still shows its text', async () => {
  const bytes = gzipSync('a\nb\n');
  bytes[bytes.length - 6] ^= 1;
  expect(await read(bytes)).toEqual({ text: 'a\nb\n', errors: [expect.stringContaining('damaged')] });
});

test('zeros may pad gzip and xz', async () => {
  for (const [, bytes] of [STREAMS[0], STREAMS[3]]) {
    expect(await read(Buffer.concat([bytes, Buffer.alloc(512)]))).toEqual({ text: TEXT, errors: [] });
  }
});

test('a zip inside a gzip is read', async () => {
  expect(await read(gzipSync(fixture('one.zip')))).toEqual({ text: numbered(3000), errors: [] });
});

test.each([
  ['two.zip', 'is a zip archive of 2 files'],
  ['two.tar.gz', 'is a tar archive'],
])('%s is refused by name', async (name, message) => {
  expect(await read(fixture(name))).toEqual({ text: '', errors: [expect.stringContaining(message)] });
});

test('the encoding is detected after unpacking', async () => {
  const text = `${TEXT.repeat(10)}${'Ошибка подключения к базе данных\n'.repeat(20)}`;
  expect((await read(gzipSync(iconv.encode(text, 'windows-1251')))).text).toBe(text);
});

test('unpacking pauses and resumes, and leaves no file', () =>
  withDocument(gzipSync(TEXT.repeat(20)), {}, async (document, _, { spool }) => {
    spool.pause();
    await sleep(200);
    expect([document.totals().size, document.totals().growing]).toEqual([0, 1]);
    spool.resume();
    expect(await printed(document)).toBe(TEXT.repeat(20));
    expect(readdirSync(scratchFolder).filter((name) => name.endsWith('.spool'))).toEqual([]);
  }));

test.skipIf(!existsSync('/proc/version'))('a file that reports no size is read', async () => {
  expect(await withCatalog(['/proc/version'], { isStrict: true }, ({ document }) => printed(document))).toBe(
    readFileSync('/proc/version', 'utf8'),
  );
});
