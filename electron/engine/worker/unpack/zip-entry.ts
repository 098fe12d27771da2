import { crc32 } from 'node:zlib';
import { UserError } from '../../../../shared/errors';
import { errorWithCode, UNREADABLE } from '../../base/errors';
import { lacksMemory, TOO_LARGE } from './decode';
import { canInflate, inflate } from './inflate';
import { Damage, type Input, type Stretch } from './input';
import type { Write, ZipEntry } from './protocol';
import { ARCHIVE_PATH, runSevenZip } from './seven-zip';
import { CENTRAL, END, END_64, EXTRA_64, HAS_DESCRIPTOR, IN_EXTRA, LOCAL, LOCATOR_64 } from './zip-list';

const [STORED, DEFLATED, DEFLATED_64] = [0, 8, 9];
/** Where Deflate64 is cut, 7-Zip makes up a few bytes. So many are held back until it is known to be whole. */
const DOUBTED_BYTES = 1024;

/** Each is a number and its width in bytes. */
function record(...fields: [number, 2 | 4 | 8][]): Buffer {
  return Buffer.concat(
    fields.map(([value, width]) => {
      const bytes = Buffer.alloc(8);
      bytes.writeBigUInt64LE(BigInt(value));
      return bytes.subarray(0, width);
    }),
  );
}

/** What stands before and after the data in a zip64 of just this file. Its name is two letters. */
function zipAround({ method, flags, content }: ZipEntry, packedSize: number): [Buffer, Buffer] {
  const { checksum = 0, size = Number.MAX_SAFE_INTEGER } = content ?? {};
  const common = Buffer.concat([
    record([45, 2], [flags & ~HAS_DESCRIPTOR, 2], [method, 2], [0, 4], [checksum, 4]),
    record([IN_EXTRA, 4], [IN_EXTRA, 4], [2, 2], [20, 2]),
  ]);
  const nameAndSizes = record([0x6161, 2], [EXTRA_64, 2], [16, 2], [size, 8], [packedSize, 8]);
  const header = Buffer.concat([record([LOCAL, 4]), common, nameAndSizes]);
  const list = Buffer.concat([record([CENTRAL, 4], [45, 2]), common, Buffer.alloc(14), nameAndSizes]);
  const listAt = header.length + packedSize;
  const end = [
    record([END_64, 4], [44, 8], [45, 2], [45, 2], [0, 8], [1, 8], [1, 8], [list.length, 8], [listAt, 8]),
    record([LOCATOR_64, 4], [0, 4], [listAt + list.length, 8], [1, 4]),
    record([END, 4], [0, 4], [1, 2], [1, 2], [list.length, 4], [IN_EXTRA, 4], [0, 2]),
  ];
  return [header, Buffer.concat([list, ...end])];
}

/** Deflate64, bzip2, LZMA, zstd, xz and PPMd. */
async function decodeRareMethod(data: Stretch, entry: ZipEntry, write: Write): Promise<void> {
  const [before, after] = zipAround(entry, data.size);
  const dataEnd = before.length + data.size;
  let errors = '';
  await runSevenZip({
    words: ['x', '-so', '-tzip', ARCHIVE_PATH],
    archiveSize: dataEnd + after.length,
    read: (target, offset) => {
      if (offset < before.length) return before.copy(target, 0, offset);
      if (offset < dataEnd) return data.readInto(target, offset - before.length);
      return after.subarray(offset - dataEnd).copy(target);
    },
    write,
    onLine: (line) => (errors += line),
  });
  if (lacksMemory(errors)) throw new UserError(TOO_LARGE);
  if (errors.includes('Unsupported Method'))
    throw errorWithCode(UNREADABLE, `is packed by zip's method ${entry.method}, which cannot be read`);
}

type Content = NonNullable<ZipEntry['content']>;

/** Without zip64, some programs write only the low half of a size. */
function check({ size, checksum }: Content, { content }: ZipEntry): void {
  if (checksum !== content?.checksum || (size - content.size) % 2 ** 32 !== 0) throw new Damage();
}

function add(found: Content, bytes: Uint8Array): void {
  found.size += bytes.length;
  if (bytes.length > 0) found.checksum = crc32(bytes, found.checksum);
}

export const isUsualMethod = ({ method }: ZipEntry): boolean =>
  method === STORED || (method === DEFLATED && canInflate());

export function decodeUsualEntry(input: Input, entry: ZipEntry, write: Write): void {
  if (entry.method === DEFLATED) return check(inflate(input, write), entry);
  const found = { size: 0, checksum: 0 };
  for (let bytes = input.some(); bytes.length > 0; bytes = input.some()) {
    add(found, bytes);
    write(bytes);
  }
  check(found, entry);
}

/** Throws for data that is cut or damaged, after writing what came before. */
export async function decodeEntry(data: Stretch, entry: ZipEntry, write: Write): Promise<void> {
  if (isUsualMethod(entry)) return decodeUsualEntry(data.input(), entry, write);
  const found = { size: 0, checksum: 0 };
  let held = Buffer.alloc(0);
  await decodeRareMethod(data, entry, (bytes) => {
    add(found, bytes);
    if (entry.method !== DEFLATED_64) return write(bytes);
    const all = Buffer.concat([held, bytes]);
    write(all.subarray(0, -DOUBTED_BYTES));
    held = all.subarray(-DOUBTED_BYTES);
  });
  check(found, entry);
  write(held);
}
