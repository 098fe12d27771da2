import { basename } from 'node:path';
import { crc32 } from 'node:zlib';
import { statOf, withOpen } from '../../base/disk';
import { errorWithCode } from '../../base/errors';
import { readRange } from '../../base/read';

// Each page of a file ends with its own checksum, so that a reader checks all that it uses and reads no more.

export const DAMAGED = 'TRAWL_DAMAGED';

const CONTENT_BYTES = 1024;
const PAGE_BYTES = CONTENT_BYTES + 4;
const PAGES_PER_PIECE = 255;

/** The name and the place count too, so that a page that has strayed is not taken for the right one. */
function checksumOf(content: Uint8Array, nameSum: number, page: number): number {
  return crc32(content, (nameSum + page) % 2 ** 32);
}

export function sizeInPages(bytes: number): number {
  return Math.ceil(bytes / CONTENT_BYTES) * PAGE_BYTES;
}

/** The content of a file of that name, a piece at a time. The last page is filled up with zeros. */
export function* toPages(path: string, content: Uint8Array): Generator<Uint8Array> {
  const nameSum = crc32(basename(path));
  for (let page = 0; page * CONTENT_BYTES < content.length;) {
    const piece = Buffer.alloc(
      Math.min(PAGES_PER_PIECE * PAGE_BYTES, sizeInPages(content.length) - page * PAGE_BYTES),
    );
    for (let at = 0; at < piece.length; at += PAGE_BYTES, page++) {
      piece.set(content.subarray(page * CONTENT_BYTES, (page + 1) * CONTENT_BYTES), at);
      piece.writeUInt32LE(
        checksumOf(piece.subarray(at, at + CONTENT_BYTES), nameSum, page),
        at + CONTENT_BYTES,
      );
    }
    yield piece;
  }
}

/** Gives content from one offset to another, or to the end. Throws `DAMAGED` rather than give a wrong byte. */
export type PageReader = (from: number, to?: number) => Uint8Array;

/** With `nameless`, that is the file, and is left open. */
export function withPages<T>(path: string, use: (read: PageReader) => T, nameless?: number): T {
  const useOpen = (fd: number): T => {
    const nameSum = crc32(basename(path));
    const pages = Math.floor(Number(statOf(fd).size) / PAGE_BYTES);
    return use((from, to = pages * CONTENT_BYTES) => {
      const [first, end] = [Math.floor(from / CONTENT_BYTES), Math.ceil(to / CONTENT_BYTES)];
      if (end > pages) throw errorWithCode(DAMAGED);
      const stored = readRange({ fd }, first * PAGE_BYTES, end * PAGE_BYTES);
      const wanted = new Uint8Array(to - from);
      for (let page = first, at = 0; page < end; page++, at += PAGE_BYTES) {
        const content = stored.subarray(at, at + CONTENT_BYTES);
        if (checksumOf(content, nameSum, page) !== stored.readUInt32LE(at + CONTENT_BYTES))
          throw errorWithCode(DAMAGED);
        const offset = page * CONTENT_BYTES;
        wanted.set(content.subarray(Math.max(0, from - offset), to - offset), Math.max(0, offset - from));
      }
      return wanted;
    });
  };
  return nameless === undefined ? withOpen(path, useOpen) : useOpen(nameless);
}
