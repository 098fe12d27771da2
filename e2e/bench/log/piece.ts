import { closeSync, openSync, writeFileSync } from 'node:fs';
import { TEMPLATES } from './templates';

const PIECE_BYTES = 4 * 1024 * 1024;
const LONGEST_LINE = 512;
const DIGITS = Buffer.from('0123456789abcdef');
const START = Date.UTC(2026, 0, 12);
/** The time that one piece covers. Lines are 0 to 7 ms apart, so the next piece starts later still. */
const PIECE_MILLISECONDS = 130_000;

type TemplatePiece = { words: Buffer[] } | { digits: number; radix: number };

function compile(template: string): TemplatePiece[] {
  return `${template}\n`.split(/(\{[^{}"]+\})/).map((text, index): TemplatePiece => {
    if (index % 2 === 0) return { words: [Buffer.from(text)] };
    const [, kind, digits] = /^\{([#x])(\d+)\}$/.exec(text) ?? [];
    if (kind) return { digits: Number(digits), radix: kind === '#' ? 10 : 16 };
    return {
      words: text
        .slice(1, -1)
        .split('|')
        .map((word) => Buffer.from(word)),
    };
  });
}

let lottery: TemplatePiece[][] | undefined;

/** Whole lines of a made-up service log, a little under `PIECE_BYTES` of them. The same for the same index. */
function logPiece(index: number, seed: number): Uint8Array {
  lottery ??= TEMPLATES.flatMap(([weight, template]) =>
    Array<TemplatePiece[]>(weight).fill(compile(template)),
  );
  let state = Math.imul(index + 1 + (seed << 20), 0x9e3779b1) | 1;
  const random = (below: number): number => {
    state = (Math.imul(state, 1_664_525) + 1_013_904_223) | 0;
    return ((state >>> 12) * below) >>> 20;
  };

  const bytes = Buffer.allocUnsafeSlow(PIECE_BYTES);
  let length = 0;
  const append = (word: Buffer): void => {
    for (let at = 0; at < word.length; at++) bytes[length++] = word[at]!;
  };
  let stamp = Buffer.alloc(0);
  for (
    let time = START + index * PIECE_MILLISECONDS, second = 0;
    length + LONGEST_LINE < PIECE_BYTES;
    time += random(8)
  ) {
    if (time - second >= 1000) {
      second = time - (time % 1000);
      stamp = Buffer.from(`${new Date(second).toISOString()} `);
    }
    append(stamp);
    for (let place = 0, rest = time - second; place < 3; place++, rest = Math.floor(rest / 10))
      bytes[length - 3 - place] = DIGITS[rest % 10]!;
    for (const segment of lottery[random(lottery.length)]!) {
      if ('words' in segment) append(segment.words[random(segment.words.length)]!);
      else
        for (let digit = 0; digit < segment.digits; digit++) bytes[length++] = DIGITS[random(segment.radix)]!;
    }
  }
  return bytes.subarray(0, length);
}

/** Writes a log of about this size, in the order of time. The same size and seed always give the same bytes. */
export function writeLog(path: string, bytes: number, seed = 0): void {
  const fd = openSync(path, 'w');
  for (let index = 0; index * PIECE_BYTES < bytes; index++) writeFileSync(fd, logPiece(index, seed));
  closeSync(fd);
}
