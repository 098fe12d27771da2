import { UserError } from '../../../../shared/errors';
import { createCodecs, type Codecs } from '../../base/codecs';
import { Damage, type Input } from './input';
import type { Write } from './protocol';

const [FRAME, OLD_FRAME, SKIPPABLE] = [0x184d2204, 0x184c2102, 0x184d2a50];
const [HAS_DICTIONARY, HAS_CHECKSUM, HAS_SIZE, HAS_BLOCK_CHECKSUMS] = [1, 4, 8, 16];
const IS_STORED = 2 ** 31;
/** Of the old format. The present one has at most half of it. */
const MAX_BLOCK_BYTES = 8 * 1024 * 1024;
const MAX_PACKED_BYTES = MAX_BLOCK_BYTES + Math.ceil(MAX_BLOCK_BYTES / 255) + 16;
const HISTORY_BYTES = 64 * 1024;

type Codec = Codecs<'sums' | 'packed' | 'text'>;
let codec: Codec | undefined;

/** The blocks of one frame, each of which may repeat the end of those before it. */
class Blocks {
  private readonly start: number;
  private history = 0;
  private total = 0;

  constructor(
    private readonly lz4: Codec,
    private readonly input: Input,
    private readonly write: Write,
  ) {
    this.start = lz4.areas.text + HISTORY_BYTES;
    lz4.startChecksum(lz4.areas.sums);
  }

  /** Of all the content so far. */
  get checksum(): number {
    const { lz4, start, total } = this;
    return lz4.endChecksum(lz4.areas.sums, start - (total % 16), start, total) >>> 0;
  }

  read(size: number, isStored: boolean, hasChecksum: boolean): void {
    const { lz4, input, start } = this;
    const { bytes, areas } = lz4;
    if (size > (isStored ? MAX_BLOCK_BYTES : MAX_PACKED_BYTES)) throw new Damage();
    const from = isStored ? start : areas.packed;
    for (let done = 0; done < size;) {
      const piece = input.some(size - done);
      if (piece.length === 0) throw new Damage();
      done += piece.copy(bytes, from + done);
    }
    if (hasChecksum && input.take(4).readUInt32LE() !== checksumOf(lz4, from, from + size))
      throw new Damage();
    const end = isStored
      ? start + size
      : lz4.unpackLz4(from, from + size, start - this.history, start, start + MAX_BLOCK_BYTES);
    if (!end) throw new Damage();
    this.write(bytes.subarray(start, end));
    lz4.addToChecksum(areas.sums, start - (this.total % 16), end);
    this.total += end - start;
    this.history = Math.min(HISTORY_BYTES, this.total);
    bytes.copyWithin(start - this.history, end - this.history, end);
  }
}

function checksumOf(lz4: Codec, from: number, to: number): number {
  const state = lz4.areas.sums + 16;
  lz4.startChecksum(state);
  return lz4.endChecksum(state, lz4.addToChecksum(state, from, to), to, to - from) >>> 0;
}

function readFrame(blocks: Blocks, input: Input): void {
  const flags = input.take(2)[0]!;
  if (flags & HAS_DICTIONARY)
    throw new UserError('is compressed by lz4 with a dictionary, which is not in the file');
  input.take(flags & HAS_SIZE ? 9 : 1);
  for (let size = input.take(4).readUInt32LE(); size !== 0; size = input.take(4).readUInt32LE())
    blocks.read(size % IS_STORED, size >= IS_STORED, (flags & HAS_BLOCK_CHECKSUMS) !== 0);
  if (flags & HAS_CHECKSUM && input.take(4).readUInt32LE() !== blocks.checksum) throw new Damage();
}

/** It has no end but the file's, or the next frame's mark, which is larger than any block. */
function readOldFrame(blocks: Blocks, input: Input): void {
  const isBlock = (size: number): boolean => size > 0 && size <= MAX_PACKED_BYTES;
  while (input.peek(4).length >= 4 && isBlock(input.peek(4).readUInt32LE()))
    blocks.read(input.take(4).readUInt32LE(), false, false);
}

/** Reads every frame. Zeros may pad them. */
export function unpackLz4(input: Input, write: Write): void {
  codec ??= createCodecs({
    sums: 32,
    packed: MAX_PACKED_BYTES,
    text: HISTORY_BYTES + MAX_BLOCK_BYTES,
  });
  do {
    const mark = input.peek(4).length < 4 ? 0 : input.take(4).readUInt32LE();
    if (mark === FRAME || mark === OLD_FRAME) {
      (mark === FRAME ? readFrame : readOldFrame)(new Blocks(codec, input, write), input);
    } else if (mark - (mark % 16) === SKIPPABLE) {
      for (let left = input.take(4).readUInt32LE(); left > 0;)
        left -= input.take(Math.min(left, 4096)).length;
    } else {
      throw new Damage('followed');
    }
  } while (input.skipZeros());
}
