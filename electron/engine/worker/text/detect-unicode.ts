import { isUtf8 } from 'node:buffer';

/** UTF-32LE stands before UTF-16LE, whose mark starts it. */
const BYTE_ORDER_MARKS: [encoding: string, mark: Buffer][] = [
  ['utf-8', Buffer.of(0xef, 0xbb, 0xbf)],
  ['utf-32le', Buffer.of(0xff, 0xfe, 0, 0)],
  ['utf-32be', Buffer.of(0, 0, 0xfe, 0xff)],
  ['utf-16le', Buffer.of(0xff, 0xfe)],
  ['utf-16be', Buffer.of(0xfe, 0xff)],
];

/** The mark that leads the file. With `encoding`, only that encoding's mark counts. */
export function findByteOrderMark(
  head: Buffer,
  encoding?: string,
): { encoding: string; bytes: number } | undefined {
  const found = BYTE_ORDER_MARKS.find(
    ([name, mark]) => name === (encoding ?? name) && head.subarray(0, mark.length).equals(mark),
  );
  return found && { encoding: found[0], bytes: found[1].length };
}

/** Controls that text does not use: not NUL, BEL, backspace, white space or ESC. */
function isStrayControl(code: number): boolean {
  return (code > 0 && code < 0x07) || (code > 0x0d && code < 0x20 && code !== 0x1b);
}

function countBytes(bytes: Buffer, test: (byte: number) => boolean): number {
  let count = 0;
  for (const byte of bytes) if (test(byte)) count++;
  return count;
}

interface WideTrial {
  encoding: string;
  units: number;
  ascii: number;
  lineEnds: number;
  /** Units that text would not contain. */
  unlikely: number;
}

function readAs(head: Buffer, unitBytes: number, bigEndian: boolean): WideTrial {
  const encoding = `utf-${8 * unitBytes}${bigEndian ? 'be' : 'le'}`;
  const trial = {
    encoding,
    units: Math.floor(head.length / unitBytes),
    ascii: 0,
    lineEnds: 0,
    unlikely: 0,
  };
  let previous = 0;
  for (let at = 0; at + unitBytes <= head.length; at += unitBytes) {
    const unit = bigEndian ? head.readUIntBE(at, unitBytes) : head.readUIntLE(at, unitBytes);
    const breaksPair = (previous >>> 10 === 0x36) !== (unit >>> 10 === 0x37);
    const isPrivate = unit >= 0xe000 && unit <= 0xf8ff;
    if (unit === 0 || isStrayControl(unit) || breaksPair || isPrivate || unit > 0x3ffff) trial.unlikely++;
    else if (unit < 0x80) trial.ascii++;
    if (unit === 0x0a) trial.lineEnds++;
    previous = unit;
  }
  return trial;
}

/** UTF-16 or UTF-32 with no mark. A few NULs in ordinary text must not pass for either. */
export function detectWideEncoding(head: Buffer): string | undefined {
  if (!head.includes(0)) return undefined;
  const best = (unitBytes: number): WideTrial | undefined =>
    [readAs(head, unitBytes, false), readAs(head, unitBytes, true)]
      .filter(({ units, ascii, unlikely }) => ascii > 0 && units >= 2 && unlikely <= 0.02 * units)
      .sort((a, b) => b.ascii - a.ascii)[0];
  const trial = best(4) ?? best(2);
  if (!trial) return undefined;
  const isMostlyAscii = trial.ascii >= 2 && trial.ascii >= 0.6 * trial.units;
  const hasStrayControls = countBytes(head, isStrayControl) >= 0.01 * head.length;
  const ownsLineEnds = 2 * trial.lineEnds > countBytes(head, (byte) => byte === 0x0a) && !isUtf8(head);
  return isMostlyAscii || hasStrayControls || ownsLineEnds ? trial.encoding : undefined;
}

/** A line end like that of UTF-16 or UTF-32, which more bytes may yet prove it to be. */
export function hasWideLineEnd(head: Buffer): boolean {
  return head.includes('\n\0') || head.includes('\0\n');
}

/** NULs alone do not make a file binary: logs are padded with them after a crash or a truncation. */
export function looksBinary(head: Buffer): boolean {
  if (!head.includes(0)) return false;
  const others = countBytes(head, (byte) => byte !== 0);
  return countBytes(head, isStrayControl) >= 0.02 * others;
}
