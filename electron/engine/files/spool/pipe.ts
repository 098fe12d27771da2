import { close, fstat, open, read } from 'node:fs';
import { Socket } from 'node:net';
import { addAbortSignal } from 'node:stream';
import { promisify } from 'node:util';
import { READ_ONLY } from '../../base/disk';
import { encodeName } from '../../base/names';
import { SIGNATURE_BYTES } from '../../base/packing';
import { isStandardInput } from '../../worker/disk/inspect';

type ByteStream = AsyncGenerator<Buffer, void>;

const PIECE_BYTES = 256 * 1024;
const [openAsync, fstatAsync, readAsync, closeAsync] = [
  promisify(open),
  promisify(fstat),
  promisify(read),
  promisify(close),
];

/** From wherever it stands. */
async function* readDevice(fd: number): ByteStream {
  for (;;) {
    const piece = Buffer.allocUnsafe(PIECE_BYTES);
    const { bytesRead } = await readAsync(fd, piece, 0, piece.length, null);
    if (bytesRead === 0) return;
    yield piece.subarray(0, bytesRead);
  }
}

/** Pipes are polled, since a blocked read could not be cancelled. */
async function* readStream(path: string, signal: AbortSignal): ByteStream {
  // There, Electron puts an empty stream in the place of `process.stdin`.
  if (isStandardInput(path) && process.platform === 'win32' && process.versions.electron)
    return yield* readDevice(0);
  if (isStandardInput(path))
    return yield* addAbortSignal(signal, process.stdin) as AsyncIterable<Buffer, void>;
  const fd = await openAsync(encodeName(path), READ_ONLY);
  if ((await fstatAsync(fd)).isFIFO()) {
    const socket = new Socket({ fd, readable: true, writable: false });
    return yield* addAbortSignal(signal, socket) as AsyncIterable<Buffer, void>;
  }
  try {
    yield* readDevice(fd);
  } finally {
    await closeAsync(fd);
  }
}

/** Standard input, a named pipe or a device. */
export class Pipe {
  private readonly pieces: ByteStream;
  private head?: Buffer;

  constructor(path: string, signal: AbortSignal) {
    this.pieces = readStream(path, signal);
  }

  /** As much of the start as tells its packing. A pipe that has sent a line of text is not kept waiting. */
  async peek(): Promise<Buffer> {
    let head = Buffer.alloc(0);
    while (head.length < SIGNATURE_BYTES && !head.includes('\n')) {
      const piece = await this.read();
      if (!piece) break;
      head = Buffer.concat([head, piece]);
    }
    return (this.head = head);
  }

  /** Nothing at the end. */
  readonly read = async (): Promise<Buffer | undefined> => {
    const { head } = this;
    this.head = undefined;
    return head?.length ? head : ((await this.pieces.next()).value ?? undefined);
  };

  close(): void {
    this.pieces.return().catch(() => undefined);
  }
}
