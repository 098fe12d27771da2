import bunzip from 'seek-bzip';
import { XzReadableStream } from 'xz-decompress';
import { ZSTDDecoder } from 'zstddec/stream';

type Input = Generator<Uint8Array, undefined>;
/** Throws for data that is cut or damaged, after writing what came before. */
type Decoder = (input: Input, write: (bytes: Uint8Array) => void) => void | Promise<void>;

const zstd: Decoder = async (input, write) => {
  const decoder = new ZSTDDecoder();
  await decoder.init();
  let idleStepsLeft = 0;
  function* watched(): Input {
    for (const bytes of input) {
      idleStepsLeft = bytes.length + 1;
      yield bytes;
    }
  }
  for (const bytes of decoder.decodeStreaming(watched())) {
    // The library does not look at zstd's errors, and would try the same input for ever.
    if (bytes.length === 0 && --idleStepsLeft < 0) throw new Error('stuck');
    write(bytes);
  }
};

const BZIP2_PIECE_BYTES = 128 * 1024;

const bzip2: Decoder = (input, write) => {
  let piece: Uint8Array | undefined = new Uint8Array(0);
  let at = 0;
  const isAtEnd = (): boolean => {
    if (at === piece?.length) [piece, at] = [input.next().value, 0];
    return !piece;
  };
  const readByte = (): number => {
    if (isAtEnd()) throw new Error('cut');
    return piece![at++]!;
  };
  const read = (into: Uint8Array, offset: number, length: number): number => {
    for (let index = 0; index < length; index++) into[offset + index] = readByte();
    return length;
  };
  const output = new Uint8Array(BZIP2_PIECE_BYTES);
  let length = 0;
  let hasWritten = false;
  const writeByte = (byte: number): void => {
    hasWritten = true;
    output[length++] = byte;
    if (length < output.length) return;
    write(output);
    length = 0;
  };
  // The library asks before each block too, and would take a cut there for a proper end.
  const eof = (): boolean => {
    const followsBlock = hasWritten;
    hasWritten = false;
    return !followsBlock && isAtEnd();
  };
  try {
    bunzip.decode({ readByte, read, eof }, { writeByte }, true);
  } finally {
    write(output.subarray(0, length));
  }
};

/** Cut after each `YZ`, which ends an xz stream, so that no piece contains bytes of two streams. */
function* cutAtFooters(input: Input): Input {
  for (const bytes of input) {
    let start = 0;
    for (let at = bytes.indexOf(0x5a); at >= 0; at = bytes.indexOf(0x5a, at + 1)) {
      if (at === 0 || bytes[at - 1] === 0x59) yield bytes.subarray(start, (start = at + 1));
    }
    if (start < bytes.length) yield bytes.subarray(start);
  }
}

/** The library stops after one stream, without a word about those that follow. */
const xz: Decoder = async (input, write) => {
  const pieces = cutAtFooters(input);
  for (let next = pieces.next().value; next; next = pieces.next().value) {
    const afterPadding = next.findIndex(Boolean);
    if (afterPadding < 0) continue;
    const first = [next.subarray(afterPadding)];
    const pull = (controller: ReadableStreamDefaultController<Uint8Array>): void => {
      const bytes = first.pop() ?? pieces.next().value;
      if (bytes) controller.enqueue(bytes);
      else controller.close();
    };
    const reader = new XzReadableStream(new ReadableStream({ pull }, { highWaterMark: 0 })).getReader();
    for (let result = await reader.read(); !result.done; result = await reader.read()) write(result.value);
  }
};

export const DECODERS: Record<'zstd' | 'bzip2' | 'xz', Decoder> = { zstd, bzip2, xz };
