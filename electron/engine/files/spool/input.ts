import { closeSync, fstatSync, openSync, read } from 'node:fs';
import { Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { promisify } from 'node:util';
import { READ_ONLY } from '../../base/disk';
import { encodeName } from '../../base/names';
import { isStandardInput } from '../../worker/disk/inspect';
import type { ByteStream } from './unpack';

const PIECE_BYTES = 256 * 1024;
const readAsync = promisify(read);

interface ReadRange {
  /** Left out for a device, which is read from wherever it stands. */
  start?: number;
  end?: number;
  onRead?: (offset: number) => void;
}

export async function* readFrom(fd: number, { start, end = Infinity, onRead }: ReadRange): ByteStream {
  for (let at = start ?? 0; at < end;) {
    const piece = Buffer.allocUnsafe(Math.min(PIECE_BYTES, end - at));
    const { bytesRead } = await readAsync(fd, piece, 0, piece.length, start === undefined ? null : at);
    if (bytesRead === 0) return;
    onRead?.((at += bytesRead));
    yield piece.subarray(0, bytesRead);
  }
}

/** Standard input, a named pipe or a device. Pipes are polled, since a blocked read could not be cancelled. */
export async function* readStream(path: string, signal: AbortSignal): ByteStream {
  // There, Electron puts an empty stream in the place of `process.stdin`.
  if (isStandardInput(path) && process.platform === 'win32' && process.versions.electron)
    return yield* readFrom(0, {});
  if (isStandardInput(path)) return yield* addAbortSignal(signal, process.stdin) as ByteStream;
  const fd = openSync(encodeName(path), READ_ONLY);
  if (fstatSync(fd).isFIFO())
    return yield* addAbortSignal(signal, new Socket({ fd, readable: true, writable: false })) as ByteStream;
  try {
    yield* readFrom(fd, {});
  } finally {
    closeSync(fd);
  }
}
