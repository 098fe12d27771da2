import { isUtf8 } from 'node:buffer';
import { errorWithCode, NOT_ONE_TEXT } from '../../base/errors';
import { decodeName } from '../../base/names';
import { iconv } from '../text/codec';
import { Damage, type Stretch } from './input';
import type { ZipEntry } from './protocol';

// Each record's mark and length.
export const [LOCAL, CENTRAL, END] = [0x04034b50, 0x02014b50, 0x06054b50];
export const [END_64, LOCATOR_64] = [0x06064b50, 0x07064b50];
const [LOCAL_BYTES, CENTRAL_BYTES, END_BYTES, END_64_BYTES, LOCATOR_BYTES] = [30, 46, 22, 56, 20];
/** In a field of 32 bits: the number is among the extra ones. */
export const IN_EXTRA = 0xffffffff;
export const HAS_DESCRIPTOR = 8;
export const EXTRA_64 = 0x0001;
const [EXTRA_TIME, EXTRA_NAME] = [0x5455, 0x7075];
const DESCRIPTOR = Buffer.from('PK\x07\x08', 'latin1');
/** The end record is followed by a comment of up to 64 KiB, and at times by other bytes. */
const TAIL_BYTES = 128 * 1024;
const SEARCH_BYTES = 256 * 1024;
const UNIX = 3;

export interface ZipItem extends ZipEntry {
  name: string;
  modified: number;
  isLink: boolean;
  headerOffset: number;
  packedSize: number;
}

const read64 = (bytes: Buffer, at: number): number => Number(bytes.readBigUInt64LE(at));
const startsWith = (bytes: Buffer, mark: number, length = 4): boolean =>
  bytes.length >= length && bytes.readUInt32LE() === mark;

function extraField(extra: Buffer, id: number): Buffer {
  for (let at = 0; at + 4 <= extra.length; at += 4 + extra.readUInt16LE(at + 2))
    if (extra.readUInt16LE(at) === id) return extra.subarray(at + 4, at + 4 + extra.readUInt16LE(at + 2));
  return extra.subarray(0, 0);
}

function nameOf(raw: Buffer, extra: Buffer, isFromUnix: boolean): string {
  const unicode = extraField(extra, EXTRA_NAME).subarray(5);
  const bytes = unicode.length > 0 ? unicode : raw;
  const name = isFromUnix || isUtf8(bytes) ? decodeName(bytes) : iconv().decode(bytes, 'ibm437');
  return name.replaceAll('\\', '/');
}

/** Without the extra field there is only a local time, in steps of two seconds. */
function timeOf(time: number, date: number, extra: Buffer): number {
  const field = extraField(extra, EXTRA_TIME);
  if (field.length >= 5 && field[0]! & 1) return 1000 * field.readUInt32LE(1);
  const [year, month, day] = [1980 + (date >> 9), (date >> 5) & 15, date & 31];
  return new Date(year, month - 1, day, time >> 11, (time >> 5) & 63, 2 * (time & 31)).getTime();
}

/** `fields` starts at the flags, from where both kinds of header are alike. `rest` is the name and the extra fields. */
function itemOf(fields: Buffer, rest: Buffer, offset: number, isFromUnix = false): ZipItem {
  const nameLength = fields.readUInt16LE(20);
  const extra = rest.subarray(nameLength, nameLength + fields.readUInt16LE(22));
  const large = extraField(extra, EXTRA_64);
  let at = 0;
  const whole = (value: number): number =>
    value === IN_EXTRA && at + 8 <= large.length ? read64(large, (at += 8) - 8) : value;
  return {
    name: nameOf(rest.subarray(0, nameLength), extra, isFromUnix),
    flags: fields.readUInt16LE(0),
    method: fields.readUInt16LE(2),
    modified: timeOf(fields.readUInt16LE(4), fields.readUInt16LE(6), extra),
    isLink: false,
    content: { checksum: fields.readUInt32LE(8), size: whole(fields.readUInt32LE(16)) },
    packedSize: whole(fields.readUInt32LE(12)),
    headerOffset: whole(offset),
  };
}

/** The list must end just where its end record starts. That tells it from the list of a zip inside a cut one. */
function findList(zip: Stretch): { from: number; to: number } | undefined {
  const start = Math.max(0, zip.size - TAIL_BYTES);
  const tail = zip.read(start, TAIL_BYTES);
  for (let at = tail.length - END_BYTES; at >= 0; at--) {
    if (tail.readUInt32LE(at) !== END) continue;
    let [from, size, to] = [tail.readUInt32LE(at + 16), tail.readUInt32LE(at + 12), start + at];
    if (at >= LOCATOR_BYTES && tail.readUInt32LE(at - LOCATOR_BYTES) === LOCATOR_64) {
      to = read64(tail, at - LOCATOR_BYTES + 8);
      const record = zip.read(to, END_64_BYTES);
      if (!startsWith(record, END_64, END_64_BYTES)) continue;
      [from, size] = [read64(record, 48), read64(record, 40)];
    }
    if (from + size === to) return { from, to };
  }
  return undefined;
}

/** Where sizes follow the data, they are known by giving their own distance from its start. */
function findDescriptor(
  zip: Stretch,
  start: number,
): (ZipItem['content'] & { at: number; end: number }) | undefined {
  for (let from = start; from < zip.size; from += SEARCH_BYTES) {
    const bytes = zip.read(from, SEARCH_BYTES + 28);
    for (let at = bytes.indexOf(DESCRIPTOR); at >= 0; at = bytes.indexOf(DESCRIPTOR, at + 1)) {
      if (at + 16 > bytes.length || bytes.readUInt32LE(at + 8) !== (from + at - start) % 2 ** 32) continue;
      const record = zip.read(from + at, 26);
      const isLarge = record.toString('latin1', 16, 18) !== 'PK' && record.toString('latin1', 24) === 'PK';
      const size = isLarge ? read64(record, 16) : record.readUInt32LE(12);
      return { checksum: record.readUInt32LE(4), size, at: from + at, end: from + at + (isLarge ? 24 : 16) };
    }
  }
  return undefined;
}

/** Nothing if there is no header there. */
export function dataOffsetOf(zip: Stretch, headerOffset: number): number | undefined {
  const header = zip.read(headerOffset, LOCAL_BYTES);
  if (!startsWith(header, LOCAL, LOCAL_BYTES)) return undefined;
  return headerOffset + LOCAL_BYTES + header.readUInt16LE(26) + header.readUInt16LE(28);
}

/** A cut zip has lost its list, but each file still has a header before it. */
function* itemsByHeaders(zip: Stretch): Generator<ZipItem> {
  for (let at = 0, start = dataOffsetOf(zip, 0); start && start <= zip.size; start = dataOffsetOf(zip, at)) {
    const header = zip.read(at, start - at);
    const item = itemOf(header.subarray(6), header.subarray(LOCAL_BYTES), at);
    at = start + item.packedSize;
    if (item.flags & HAS_DESCRIPTOR) {
      const found = findDescriptor(zip, start);
      item.content = found && { size: found.size, checksum: found.checksum };
      item.packedSize = (found?.at ?? zip.size) - start;
      at = found?.end ?? zip.size;
    }
    yield item;
  }
}

/** With its folders. Throws at the end if there may have been more. */
export function* itemsOf(zip: Stretch): Generator<ZipItem> {
  const list = findList(zip);
  if (!list) {
    if (zip.read(0, 4).equals(DESCRIPTOR))
      throw errorWithCode(NOT_ONE_TEXT, 'is the first of several volumes of a zip; join them first');
    yield* itemsByHeaders(zip);
    throw new Damage();
  }
  const input = zip.input(list.from, list.to);
  while (input.peek().length > 0) {
    const header = Buffer.from(input.take(CENTRAL_BYTES));
    if (!startsWith(header, CENTRAL)) throw new Damage();
    const rest = input.take(header.readUInt16LE(28) + header.readUInt16LE(30) + header.readUInt16LE(32));
    const isFromUnix = header[5] === UNIX;
    const item = itemOf(header.subarray(8), rest, header.readUInt32LE(42), isFromUnix);
    yield { ...item, isLink: isFromUnix && header.readUInt16LE(40) >> 12 === 0o12 };
  }
}
