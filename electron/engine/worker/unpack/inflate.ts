import { constants, crc32, createInflateRaw, type InflateRaw } from 'node:zlib';
import { Damage, type Input } from './input';
import type { Write } from './protocol';

/** Small enough to stay in the processor's cache until it is passed on. */
const OUTPUT_BYTES = 256 * 1024;

/**
 * The synchronous call behind Node's streams, on which npm's own `minizlib` also rests. The streams make a new buffer
 * for each piece, lose the last one at an error, and do not say where the data ends.
 */
interface Inflater extends InflateRaw {
  _handle?: {
    writeSync?(
      flush: number,
      ...buffers: [Uint8Array, at: number, length: number, Uint8Array, at: number, length: number]
    ): void;
  };
  /** The room that is left for output, and the input that was not used. */
  _writeState?: Uint32Array;
}

const output = Buffer.allocUnsafeSlow(OUTPUT_BYTES);
let idle: Inflater | undefined;

const createInflater = (): Inflater => createInflateRaw().on('error', () => undefined);

/** Should a later Node lack that call, 7-Zip's decoder takes over. */
export function canInflate(): boolean {
  idle ??= createInflater();
  return typeof idle._handle?.writeSync === 'function' && idle._writeState instanceof Uint32Array;
}

/** Reads one Deflate stream to its end, and no further. */
export function inflate(input: Input, write: Write): { size: number; checksum: number } {
  const inflater = idle ?? createInflater();
  idle = undefined;
  let [fed, size, checksum] = [0, 0, 0];
  for (let hasEnded = false; !hasEnded;) {
    // The output of a step that fails is lost, so steps start small.
    const step = input.peek().subarray(0, 256 + Math.floor(fed / 8));
    inflater._handle!.writeSync!(constants.Z_SYNC_FLUSH, step, 0, step.length, output, 0, OUTPUT_BYTES);
    if (inflater.destroyed) throw new Damage();
    const [room, unused] = inflater._writeState as unknown as [number, number];
    const bytes = output.subarray(0, OUTPUT_BYTES - room);
    fed += input.take(step.length - unused).length;
    size += bytes.length;
    if (bytes.length > 0) checksum = crc32(bytes, checksum);
    write(bytes);
    hasEnded = room > 0 && (unused > 0 || step.length === 0);
  }
  inflater.reset();
  idle = inflater;
  return { size, checksum };
}

const [HAS_CHECK, HAS_EXTRA, HAS_NAME, HAS_COMMENT] = [2, 4, 8, 16];

function skipHeader(input: Input): void {
  const flags = input.take(10)[3]!;
  if (flags & HAS_EXTRA) input.take(input.take(2).readUInt16LE());
  for (const text of [HAS_NAME, HAS_COMMENT]) while (flags & text && input.take(1)[0] !== 0);
  if (flags & HAS_CHECK) input.take(2);
}

/** Reads every member. Zeros may pad them. */
export function gunzip(input: Input, write: Write): void {
  do {
    if (input.peek(2).toString('latin1', 0, 2) !== '\x1f\x8b') throw new Damage('followed');
    skipHeader(input);
    const { size, checksum } = inflate(input, write);
    const trailer = input.take(8);
    if (trailer.readUInt32LE(0) !== checksum || trailer.readUInt32LE(4) !== size % 2 ** 32)
      throw new Damage();
  } while (input.skipZeros());
}
