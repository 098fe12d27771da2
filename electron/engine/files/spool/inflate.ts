import { createGunzip, createInflateRaw, type Gunzip } from 'node:zlib';
import type { ByteStream } from './input';

const OPTIONS = { chunkSize: 256 * 1024 };
/** Deflate expands a thousandfold at most, which bounds what one step keeps in memory. */
const STEP_BYTES = 64 * 1024;

const TRAILER_BYTES = 8;

/** zlib drops the output of the step that fails, so steps start small and a checksum gets its own. */
function stepLength(fed: number, available: number): number {
  return Math.min(
    STEP_BYTES,
    64 + Math.floor(fed / 16),
    available > TRAILER_BYTES ? available - TRAILER_BYTES : available,
  );
}

/** Not `pipeline`: on an error, that would drop what has been inflated but not yet read. */
async function* inflateWith(
  stream: Gunzip,
  input: ByteStream,
): AsyncGenerator<Buffer, { hasLeftovers: boolean }> {
  const output: Buffer[] = [];
  let failure: Error | undefined;
  let wake = (): void => undefined;
  stream.on('data', (bytes: Buffer) => output.push(bytes));
  stream.on('error', (error) => (failure = error));
  const closed = new Promise<void>((resolve) => stream.on('close', resolve));
  stream.on('close', () => wake());
  let fed = 0;
  try {
    for await (const bytes of input) {
      for (let rest = bytes; rest.length > 0;) {
        const step = rest.subarray(0, stepLength(fed, rest.length));
        rest = rest.subarray(step.length);
        if (!stream.closed && stream.bytesWritten === fed) {
          await new Promise<void>((resolve) => {
            wake = resolve;
            stream.write(step, () => resolve());
          });
        }
        const unused = step.subarray(Math.max(0, stream.bytesWritten - fed));
        fed += step.length;
        yield* output.splice(0);
        if (failure) throw failure;
        if (unused.some(Boolean)) return { hasLeftovers: true };
      }
    }
    stream.end();
    await closed;
    yield* output.splice(0);
    if (failure) throw failure;
    return { hasLeftovers: false };
  } finally {
    stream.destroy();
  }
}

/** Reads every member. Zeros may pad the end; anything else after it would be lost, and so is an error. */
export async function* gunzip(input: ByteStream): ByteStream {
  const { hasLeftovers } = yield* inflateWith(createGunzip(OPTIONS), input);
  if (hasLeftovers) throw new Error('there is more after the last member');
}

export async function* inflateRaw(input: ByteStream): ByteStream {
  yield* inflateWith(createInflateRaw(OPTIONS), input);
}
