import type { FileHandle } from 'node:fs/promises';
import { crc32 } from 'node:zlib';
import { fromFd, type Entry, type ZipFile } from 'yauzl';
import { plural } from '../../../../shared/format';
import { errorWithCode, NOT_ONE_TEXT } from '../../base/errors';
import type { Stalls } from '../../threads/stalls';
import { inflateRaw } from './inflate';
import { readFrom, type ByteStream } from './input';

/** A zip lists its files at its end, so it cannot be read as a stream. */
export interface ZipAccess {
  /** The zip itself, where it is a file, and who is told how far it has been read. */
  file?: { fd: number; onRead: (offset: number) => void; stalls?: Stalls };
  copyToDisk: (input: ByteStream) => Promise<FileHandle>;
}

const LOCAL_HEADER_BYTES = 30;
const STORED = 0;
const DEFLATED = 8;

/** Folders and the Finder's notes do not count. Gives nothing when the list is missing or damaged. */
async function listFiles(fd: number): Promise<Entry[] | undefined> {
  const zip = await new Promise<ZipFile | undefined>((resolve) =>
    fromFd(fd, { autoClose: false, decodeStrings: false }, (error, opened) =>
      resolve(error ? undefined : opened),
    ),
  );
  const entries: Entry[] = [];
  return new Promise((resolve) => {
    if (!zip) return resolve(undefined);
    zip.on('entry', (entry: Entry) => /\/$|^__MACOSX\//.test(String(entry.fileName)) || entries.push(entry));
    zip.on('error', () => resolve(undefined)).on('end', () => resolve(entries));
  });
}

async function readUpTo(fd: number, start: number, length: number): Promise<Buffer> {
  const pieces: Buffer[] = [];
  for await (const piece of readFrom(fd, { start, end: start + length })) pieces.push(piece);
  return Buffer.concat(pieces);
}

async function readLocalHeader(
  fd: number,
  at: number,
): Promise<{ header: Buffer; start: number; isFolder: boolean }> {
  const header = await readUpTo(fd, at, LOCAL_HEADER_BYTES);
  const nameEnd = at + LOCAL_HEADER_BYTES + header.readUInt16LE(26);
  const lastOfName = await readUpTo(fd, nameEnd - 1, 1);
  if (header.toString('latin1', 0, 2) !== 'PK' || lastOfName.length === 0) throw new Error('no header');
  return { header, start: nameEnd + header.readUInt16LE(28), isFolder: lastOfName.toString() === '/' };
}

async function* readOnlyEntry({ fd, onRead, stalls }: NonNullable<ZipAccess['file']>): ByteStream {
  const entries = await listFiles(fd);
  if (entries && entries.length !== 1) {
    throw errorWithCode(
      NOT_ONE_TEXT,
      `is a zip archive of ${plural(entries.length, 'file')}; unpack it first, then open the folder`,
    );
  }
  // A cut zip has no list, but its first file still follows its folders.
  const entry = entries?.[0];
  let local = await readLocalHeader(fd, entry?.relativeOffsetOfLocalHeader ?? 0);
  while (!entry && local.isFolder) local = await readLocalHeader(fd, local.start);
  const { header, start } = local;
  const method = header.readUInt16LE(8);
  if (header.readUInt16LE(6) & 1)
    throw errorWithCode(NOT_ONE_TEXT, 'is an encrypted zip archive; unpack it first');
  if (method !== STORED && method !== DEFLATED) {
    throw errorWithCode(
      NOT_ONE_TEXT,
      `is a zip archive packed by method ${method}, not Deflate; unpack it first`,
    );
  }
  const packed = readFrom(fd, {
    start,
    end: start + (entry?.compressedSize ?? (header.readUInt32LE(18) || Infinity)),
    onRead,
    stalls,
  });
  let checksum = 0;
  for await (const bytes of method === STORED ? packed : inflateRaw(packed)) {
    checksum = crc32(bytes, checksum);
    yield bytes;
  }
  if (checksum !== entry?.crc32) throw new Error('wrong checksum');
}

export async function* unzip(input: ByteStream, { file, copyToDisk }: ZipAccess): ByteStream {
  if (file) return yield* readOnlyEntry(file);
  const copy = await copyToDisk(input);
  try {
    yield* readOnlyEntry({ fd: copy.fd, onRead: () => undefined });
  } finally {
    await copy.close();
  }
}
