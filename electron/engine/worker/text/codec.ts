import { isUtf8 } from 'node:buffer';
import type Iconv from 'iconv-lite';
import { loadLater } from '../../base/load-later';
import type { Findings } from '../../base/snapshot';
import { allocate, heap, kernel, Scratch } from '../kernel/kernel';
import { multibyteLength } from './multibyte';

export const iconv = loadLater<typeof Iconv>('iconv-lite');

export const REPLACEMENT = '\ufffd';
/** No encoding takes more than this many bytes of UTF-8 for each of its own. */
export const MAX_GROWTH = 3;

/** One encoding, working on ranges of kernel memory. */
export interface Codec {
  /** 1 for every encoding in which ASCII is itself. */
  readonly unitBytes: number;
  encode(text: string): Buffer;
  /** Writes valid UTF-8 to `out`, and returns where it ends. */
  toUtf8(start: number, end: number, out: number): number;
  /** The last place at or before `at` where a character starts, given that one does at `start`. */
  boundary(start: number, at: number): number;
}

const utf8: Codec = {
  unitBytes: 1,
  encode: (text) => Buffer.from(text),
  toUtf8(start, end, out) {
    if (isUtf8(heap.bytes.subarray(start, end))) return out + heap.bytes.copy(heap.bytes, out, start, end);
    return out + heap.bytes.write(heap.bytes.toString('utf8', start, end), out);
  },
  boundary(start, at) {
    for (let lead = at; lead >= Math.max(start, at - 3); lead--)
      if (heap.bytes[lead]! >> 6 !== 2) return lead;
    return at;
  },
};

function utf16(bigEndian: boolean): Codec {
  return {
    unitBytes: 2,
    encode: (text) => (bigEndian ? Buffer.from(text, 'utf16le').swap16() : Buffer.from(text, 'utf16le')),
    toUtf8: (start, end, out) => kernel.utf16ToUtf8(start, end, bigEndian, out),
    boundary(start, at) {
      const unit = at - ((at - start) % 2);
      const followsHighSurrogate = unit > start && heap.bytes[unit - (bigEndian ? 2 : 1)]! >> 2 === 0x36;
      const isLowSurrogate = heap.bytes[unit + (bigEndian ? 0 : 1)]! >> 2 === 0x37;
      return followsHighSurrogate && isLowSurrogate ? unit - 2 : unit;
    },
  };
}

function utf32(bigEndian: boolean): Codec {
  return {
    unitBytes: 4,
    encode(text) {
      const bytes = Buffer.from(Uint32Array.from(text, (character) => character.codePointAt(0)!).buffer);
      return bigEndian ? bytes.swap32() : bytes;
    },
    toUtf8: (start, end, out) => kernel.utf32ToUtf8(start, end, bigEndian, out),
    boundary: (start, at) => at - ((at - start) % 4),
  };
}

function codePage(name: string): Codec {
  const table = allocate(4 * 256);
  for (let byte = 0; byte < 256; byte++) {
    heap.bytes[table + 4 * byte + 3] = heap.bytes.write(
      iconv().decode(Buffer.of(byte), name),
      table + 4 * byte,
    );
  }
  return {
    unitBytes: 1,
    encode: (text) => iconv().encode(text, name),
    toUtf8: (start, end, out) => kernel.codePageToUtf8(start, end, table, out),
    boundary: (_, at) => at,
  };
}

function multibyte(name: string, lengthAt: (bytes: Buffer, at: number) => number): Codec {
  // GB18030 contains all of GBK, so a file that turns out to use more of it still reads right.
  const table = name === 'gbk' ? 'gb18030' : name;
  return {
    unitBytes: 1,
    encode: (text) => iconv().encode(text, table),
    toUtf8: (start, end, out) =>
      out + heap.bytes.write(iconv().decode(heap.bytes.subarray(start, end), table), out),
    boundary(start, at) {
      let boundary = start;
      for (let next = start; next <= at; next += lengthAt(heap.bytes, next)) boundary = next;
      return boundary;
    },
  };
}

function createCodec(name: string): Codec {
  if (name === 'utf-8') return utf8;
  if (name.startsWith('utf-16')) return utf16(name.endsWith('be'));
  if (name.startsWith('utf-32')) return utf32(name.endsWith('be'));
  const lengthAt = multibyteLength(name);
  return lengthAt ? multibyte(name, lengthAt) : codePage(name);
}

const codecs = new Map<string, Codec>();

export function codecFor(name: string): Codec {
  let codec = codecs.get(name);
  if (!codec) codecs.set(name, (codec = createCodec(name)));
  return codec;
}

const decoded = new Scratch();

export function decode(codec: Codec, start: number, end: number, findings: Findings): string {
  let text: string;
  if (codec === utf8) {
    text = heap.bytes.toString('utf8', start, end);
  } else {
    const out = decoded.reserve(MAX_GROWTH * (end - start));
    text = heap.bytes.toString('utf8', out, codec.toUtf8(start, end, out));
  }
  if (text.includes(REPLACEMENT) && (codec !== utf8 || !isUtf8(heap.bytes.subarray(start, end)))) {
    findings.undecodable = true;
  }
  return text;
}
