import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { noticesOf } from '../../session/notices';
import * as any from '../../testing/arbitraries';
import { folderOf } from '../../testing/fronts';
import { printed, scratchFolder, withCatalog, withDocument } from '../../testing/harness';
import { decode, decodeBySevenZip } from '../../worker/unpack/decode';
import { Input } from '../../worker/unpack/input';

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

test('zeros may pad gzip, xz and bzip2', async () => {
  for (const [, bytes] of [STREAMS[0], STREAMS[2], STREAMS[3]])
    expect(await read(Buffer.concat([bytes, Buffer.alloc(512)]))).toEqual({ text: TEXT, errors: [] });
});

test('what follows a gzip takes none of its lines', async () => {
  const bytes = Buffer.concat([gzipSync(numbered(100)), Buffer.from('some text that was appended later\n')]);
  expect(await read(bytes)).toEqual({
    text: numbered(100),
    errors: [expect.stringContaining('something else follows')],
  });
});

const ROUNDS = numbered(4500).repeat(4);

describe.each([
  ...['x86.xz', 'delta.xz', 'sha256.xz', '192m.xz', 'long30.zst', 'rounds.lzma', 'linked.lz4', 'old.lz4'],
  ...['deflate64.zip', 'bzip2.zip', 'lzma.zip', 'ppmd.zip'],
])('%s', (name) => {
  const bytes = fixture(name);

  test('is read, and says so when it is cut', async () => {
    expect(await read(bytes)).toEqual({ text: ROUNDS, errors: [] });
    const { text, errors } = await read(bytes.subarray(0, Math.floor(0.7 * bytes.length)));
    expect(errors).toEqual([expect.stringContaining('cut or damaged')]);
    expect(ROUNDS.startsWith(text.slice(0, -1))).toBe(true);
  });

  test.skipIf(name.endsWith('.zip'))('is read again where it is repeated', async () => {
    expect(await read(Buffer.concat([bytes, bytes]))).toEqual({ text: ROUNDS + ROUNDS, errors: [] });
  });
});

test("lz4's checksums are checked", async () => {
  for (const at of [2000, -1]) {
    const bytes = fixture('linked.lz4');
    bytes[(at + bytes.length) % bytes.length] ^= 1;
    expect((await read(bytes)).errors).toEqual([expect.stringContaining('the lz4 data is cut or damaged')]);
  }
});

test('lz4 with any bytes changed gives an answer', async () => {
  const changes = fc.array(fc.tuple(fc.integer({ min: 8, max: 4000 }), fc.nat(255)), { minLength: 1 });
  await fc.assert(
    fc.asyncProperty(changes, async (changed) => {
      const pieces = [fixture('old.lz4')];
      for (const [at, byte] of changed) pieces[0][at] = byte;
      const outcome = await decode('lz4', new Input(() => pieces.pop()), () => undefined).catch(
        ({ message }) => message,
      );
      expect(outcome).toBeOneOf([undefined, expect.stringContaining('lz4 data')]);
    }),
    any.runs(300),
  );
});

test('7-Zip can stand in for zlib', async () => {
  const [input, pieces] = [[gzipSync(TEXT), gzipSync(TEXT)], []];
  await decodeBySevenZip('gzip', new Input(() => input.pop()), (bytes) => pieces.push(Buffer.from(bytes)));
  expect(String(Buffer.concat(pieces))).toBe(TEXT + TEXT);
});

test('more small files than one run of 7-Zip can take are all read', async () => {
  const files = Object.fromEntries(Array.from({ length: 150 }, (_, at) => [`${at}.xz`, fixture('x86.xz')]));
  const text = await withCatalog([folderOf(files)], { isStrict: true }, ({ document }) =>
    printed(document, { query: '4500' }),
  );
  expect(text).toBe('line 4500\n'.repeat(600));
});

test('a zip inside a gzip is read', async () => {
  expect(await read(gzipSync(fixture('one.zip')))).toEqual({ text: numbered(3000), errors: [] });
});

test.each([
  ['old.Z', 'is packed by compress (.Z)'],
  ['long31.zst', 'for zstd a window of 1 GiB'],
])('%s is refused by name', async (name, message) => {
  expect(await read(fixture(name))).toEqual({ text: '', errors: [expect.stringContaining(message)] });
});

test('the encoding is detected after unpacking', async () => {
  const text = `${TEXT.repeat(10)}${'Ошибка подключения к базе данных\n'.repeat(20)}`;
  expect((await read(gzipSync(iconv.encode(text, 'windows-1251')))).text).toBe(text);
});

test('unpacking pauses and resumes, and leaves no file', () =>
  withDocument(Buffer.concat(Array(100).fill(STREAMS[0][1])), {}, async (document, _, { spool }) => {
    spool.pause();
    await sleep(200);
    const { size } = document.totals();
    await sleep(100);
    expect(document.totals()).toMatchObject({ size, growing: 1 });
    spool.resume();
    expect(await printed(document, { query: '30000' })).toBe('line 30000\n'.repeat(100));
    expect(readdirSync(scratchFolder).filter((name) => name.endsWith('.spool'))).toEqual([]);
  }));

test.skipIf(!existsSync('/proc/version'))('a file that reports no size is read', async () => {
  expect(await withCatalog(['/proc/version'], { isStrict: true }, ({ document }) => printed(document))).toBe(
    readFileSync('/proc/version', 'utf8'),
  );
});
