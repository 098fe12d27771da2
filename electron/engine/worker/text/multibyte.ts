type LengthAt = (bytes: Buffer, at: number) => number;

const between = (byte: number | undefined, low: number, high: number): boolean =>
  byte !== undefined && byte >= low && byte <= high;

/** A lead byte with no fitting trail stands alone, as it does for the decoder. */
const pair = (bytes: Buffer, at: number, lowestTrail: number): number =>
  between(bytes[at + 1], lowestTrail, 0xfe) ? 2 : 1;

const doubleByte: LengthAt = (bytes, at) => (between(bytes[at], 0x81, 0xfe) ? pair(bytes, at, 0x40) : 1);

const gb18030: LengthAt = (bytes, at) => {
  const isHalf = (from: number): boolean =>
    between(bytes[from], 0x81, 0xfe) && between(bytes[from + 1], 0x30, 0x39);
  return isHalf(at) && isHalf(at + 2) ? 4 : doubleByte(bytes, at);
};

const LENGTHS: Record<string, LengthAt> = {
  shift_jis: (bytes, at) => (between(bytes[at], 0xa0, 0xdf) ? 1 : doubleByte(bytes, at)),
  'euc-jp': (bytes, at) => {
    if (bytes[at] === 0x8f && pair(bytes, at, 0xa1) === 2) return 1 + pair(bytes, at + 1, 0xa1);
    return between(bytes[at], 0x8e, 0xfe) ? pair(bytes, at, 0xa1) : 1;
  },
  'euc-kr': doubleByte,
  big5: doubleByte,
  gbk: gb18030,
  gb18030,
};

/** For the East Asian encodings, how to tell the length of the character that starts at a place. */
export function multibyteLength(encoding: string): LengthAt | undefined {
  return LENGTHS[encoding];
}
