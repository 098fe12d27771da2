import type Crypto from 'node:crypto';
import { loadLater } from '../../base/load-later';
import type { Block } from '../block/block';
import type { Extent } from '../block/select';
import { Columns } from '../fields/columns';
import type { PackedTally } from '../kernel/groups';
import type { Scheme } from '../fields/scheme';
import { FIRST_ADDRESS } from '../kernel/field-codes';
import { heap } from '../kernel/kernel';
import type { ByteSpan } from '../text/byte-span';
import { forEachPacked, Tally } from './tally';

const crypto = loadLater<typeof Crypto>('node:crypto');

// Each candidate has these numbers. It is provisional while an append could still change its value.
export const CANDIDATE = { block: 0, first: 1, last: 2, isProvisional: 3, width: 4 };

/** A longer value is known by its SHA-256. */
const LONGEST_KEY = 1024;
/** No value starts with this byte, since it is never UTF-8. */
const DIGEST_SIGN = Buffer.of(0xff);
/** More than the lines that can start in one block. */
const BLOCK_STRIDE = 2 ** 17;

const whole = (bytes: Buffer): ByteSpan => ({ bytes, start: 0, end: bytes.length });

function keyOfPieces(pieces: Iterable<string | Buffer>): ByteSpan {
  const hash = crypto().createHash('sha256');
  let short: Buffer | undefined = Buffer.alloc(0);
  for (const piece of pieces) {
    hash.update(piece);
    short =
      short && piece.length <= LONGEST_KEY && short.length <= LONGEST_KEY
        ? Buffer.concat([short, Buffer.from(piece)])
        : undefined;
  }
  return whole(short && short.length <= LONGEST_KEY ? short : Buffer.concat([DIGEST_SIGN, hash.digest()]));
}

function shortened(key: ByteSpan): ByteSpan {
  return key.end - key.start <= LONGEST_KEY ? key : keyOfPieces([key.bytes.subarray(key.start, key.end)]);
}

function keyOfEntry({ entries, longLine }: Block, ordinal: number): ByteSpan {
  if (ordinal >= entries.loadedLines && !entries.joined.has(ordinal)) return keyOfPieces(longLine!.pieces());
  const record = entries.at(ordinal);
  return shortened(record.text === undefined ? record : whole(Buffer.from(record.text)));
}

function keyOfCell(columns: Columns, index: number): ByteSpan | undefined {
  const start = columns.startOf(0, index);
  return start < FIRST_ADDRESS
    ? undefined
    : shortened({ bytes: heap.bytes, start, end: columns.endOf(0, index) });
}

/** The first record of each distinct value in one task's blocks. */
export class Candidates {
  readonly tally = new Tally(CANDIDATE.width);
  private readonly columns?: Columns;

  constructor({ by, caseSensitive }: { by?: string; caseSensitive: boolean }, scheme?: Scheme) {
    this.columns = by === undefined ? undefined : new Columns(scheme!, [{ name: by }], caseSensitive);
  }

  add(block: Block, number: number, matches: Extent[], followsUnsettled: boolean): void {
    const { tally } = this;
    const { entries } = block;
    this.columns?.read(entries.list(matches.map(([first]) => first)));
    for (const [index, [first, last]] of matches.entries()) {
      const key = this.columns ? keyOfCell(this.columns, index) : keyOfEntry(block, first);
      const { size } = tally;
      if (!key || tally.find(key) < size) continue;
      const isOpen =
        first === entries.lines - 1 && (block.isOpen || block.longLine?.measure().isOpen === true);
      tally.numbers.set(
        [
          number,
          first,
          last,
          Number(followsUnsettled || isOpen || first >= (entries.unsettledFrom ?? Infinity)),
        ],
        size * tally.width,
      );
    }
  }
}

export interface FirstsInput {
  candidates: PackedTally;
  /** Added to the numbers of the blocks, so that those of different files differ. */
  firstBlock: number;
  /** Provisional values are forgotten when this changes, since their file has grown. */
  epoch: string;
}

/** Every value met so far, and where first. Giving it the same blocks again gives the same answer. */
export class Firsts {
  private readonly settled = new Tally(1);
  private provisional = new Tally(1);
  private epoch = '';
  private lastBlock = 0;

  /** The candidates that are the first of their value, as their numbers. */
  choose({ candidates, firstBlock, epoch }: FirstsInput): Float64Array {
    if (epoch !== this.epoch && firstBlock === this.lastBlock) this.provisional = new Tally(1);
    // Once a later file has begun, what was provisional in an earlier one is final.
    if (firstBlock !== this.lastBlock) this.settleAll();
    [this.epoch, this.lastBlock] = [epoch, firstBlock];
    const chosen: number[] = [];
    forEachPacked(candidates, (value, index) => {
      const at = index * CANDIDATE.width;
      const { numbers } = candidates;
      const place =
        (firstBlock + numbers[at + CANDIDATE.block]!) * BLOCK_STRIDE + numbers[at + CANDIDATE.first]! + 1;
      const tally =
        numbers[at + CANDIDATE.isProvisional] && this.settled.find(value, false) < 0
          ? this.provisional
          : this.settled;
      if (tally === this.settled && this.provisional.size > 0 && this.isProvisionalBefore(value, place))
        return;
      const known = tally.find(value);
      if ((tally.numbers[known] ||= place) === place)
        for (let each = 0; each < CANDIDATE.width; each++) chosen.push(numbers[at + each]!);
    });
    return Float64Array.from(chosen);
  }

  private isProvisionalBefore(value: ByteSpan, place: number): boolean {
    return (this.provisional.numbers[this.provisional.find(value, false)] ?? Infinity) < place;
  }

  private settleAll(): void {
    const packed = this.provisional.pack();
    forEachPacked(packed, (value, index) => {
      const known = this.settled.find(value);
      this.settled.numbers[known] ||= packed.numbers[index]!;
    });
    this.provisional = new Tally(1);
  }
}
