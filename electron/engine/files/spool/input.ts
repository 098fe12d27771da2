import { close, fstat, open, read } from 'node:fs';
import { Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { promisify } from 'node:util';
import { READ_ONLY } from '../../base/disk';
import { encodeName } from '../../base/names';
import type { Stalls } from '../../threads/stalls';
import { isStandardInput } from '../../worker/disk/inspect';

export type ByteStream = AsyncIterable<Buffer, void>;

const PIECE_BYTES = 256 * 1024;
const [openAsync, fstatAsync, readAsync, closeAsync] = [
  promisify(open),
  promisify(fstat),
  promisify(read),
  promisify(close),
];

interface ReadRange {
  /** Left out for a device, which is read from wherever it stands. */
  start?: number;
  end?: number;
  onRead?: (offset: number) => void;
  stalls?: Stalls;
}

export async function* readFrom(
  fd: number,
  { start, end = Infinity, onRead, stalls }: ReadRange,
): ByteStream {
  for (let at = start ?? 0; at < end;) {
    const piece = Buffer.allocUnsafe(Math.min(PIECE_BYTES, end - at));
    const reading = readAsync(fd, piece, 0, piece.length, start === undefined ? null : at);
    const { bytesRead } = await (stalls?.watch(reading) ?? reading);
    if (bytesRead === 0) return;
    at += bytesRead;
    onRead?.(at);
    yield piece.subarray(0, bytesRead);
  }
}

/** Standard input, a named pipe or a device. Pipes are polled, since a blocked read could not be cancelled. */
export async function* readStream(path: string, signal: AbortSignal): ByteStream {
  // There, Electron puts an empty stream in the place of `process.stdin`.
  if (isStandardInput(path) && process.platform === 'win32' && process.versions.electron)
    return yield* readFrom(0, {});
  if (isStandardInput(path)) return yield* addAbortSignal(signal, process.stdin) as ByteStream;
  const fd = await openAsync(encodeName(path), READ_ONLY);
  if ((await fstatAsync(fd)).isFIFO())
    return yield* addAbortSignal(signal, new Socket({ fd, readable: true, writable: false })) as ByteStream;
  try {
    yield* readFrom(fd, {});
  } finally {
    await closeAsync(fd);
  }
}
