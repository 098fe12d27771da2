import { Input } from './input';

/** A stream ends with this mark, a checksum of 32 bits, and up to seven bits that fill the byte. */
const END_MARK = 0x177245385090n;
const END_BYTES = 11;
const ZEROS = Buffer.alloc(64 * 1024);

function isEnd(tail: Buffer): boolean {
  const bits = BigInt(`0x0${tail.subarray(-END_BYTES).toString('hex')}`);
  return [32n, 33n, 34n, 35n, 36n, 37n, 38n, 39n].some(
    (shift) => BigInt.asUintN(48, bits >> shift) === END_MARK,
  );
}

/** Leaves out the zeros that follow the last stream, which 7-Zip would take for other data. */
export function withoutPadding(input: Input): Input {
  let tail = Buffer.alloc(0);
  /** Read but not passed on, as they may be the padding. */
  let zeros = 0;
  return new Input(() => {
    let last = -1;
    while (last < 0 && input.peek().length > 0) {
      last = input.peek().findLastIndex(Boolean);
      if (last < 0) zeros += input.some().length;
    }
    if (last < 0) {
      const own = [0, 1, 2, 3, 4, 5, 6].find((count) =>
        isEnd(Buffer.concat([tail, ZEROS.subarray(0, count)])),
      );
      zeros = Math.min(zeros, own ?? zeros);
      if (zeros === 0) return undefined;
    }
    const bytes = zeros > 0 ? ZEROS.subarray(0, zeros) : input.some(last + 1);
    if (zeros > 0) zeros -= bytes.length;
    tail = Buffer.concat([tail, bytes.subarray(-END_BYTES)]).subarray(-END_BYTES);
    return bytes;
  });
}
