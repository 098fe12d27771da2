import { isAscii, isUtf8 } from 'node:buffer';
import type Jschardet from 'jschardet';
import { canonicalEncoding } from '../../../../shared/encodings';
import { loadLater } from '../../base/load-later';
import { iconv } from './codec';
import { CR, LF } from './plain-text';

const jschardet = loadLater<typeof Jschardet>('jschardet');

export interface Guess {
  encoding: string;
  isWeak: boolean;
}

const WESTERN = 'windows-1252';
const LATIN = ['cp1252', 'cp1250', 'cp1254', 'cp1257', 'iso8859-2'];
const CANDIDATES = [
  ...LATIN,
  ...['cp874', 'cp1251', 'cp1253', 'cp1255', 'cp1256', 'cp1258', 'koi8-r', 'koi8-u', 'cp866'],
  ...[4, 5, 6, 7, 8, 13, 15].map((part) => `iso8859-${part}`),
  ...['cp932', 'euc_jis_2004', 'cp949', 'gb18030', 'big5hkscs'],
];
/** With fewer bytes outside ASCII than this, any answer is a weak one. */
const ENOUGH_EVIDENCE = 64;
/** An answer is weak when another that reads differently scores within this share of it. */
const CLOSE_CALL = 0.97;
/** On little evidence, the commonest code page wins unless another scores clearly better. */
const WESTERN_HANDICAP = 0.7;
/** Plain text kept on each side of a byte outside ASCII. More would drown a rare word in English. */
const CONTEXT_BYTES = 48;

function linesOutsideAscii(sample: Buffer): Buffer {
  const stretches: Buffer[] = [];
  const isLineEnd = (at: number): boolean => sample[at] === LF || sample[at] === CR;
  for (let at = 0, taken = 0; at < sample.length; at++) {
    if (sample[at]! < 0x80) continue;
    let start = at;
    while (start > Math.max(taken, at - CONTEXT_BYTES) && !isLineEnd(start - 1)) start--;
    for (let last = at; at < Math.min(sample.length, last + CONTEXT_BYTES) && !isLineEnd(at); at++) {
      if (sample[at]! >= 0x80) last = at;
    }
    stretches.push(sample.subarray(start, at), Buffer.of(LF));
    taken = at--;
  }
  return Buffer.concat(stretches);
}

/** What a cut or a glitch leaves in UTF-8, and what a code page seldom uses. */
const STRAY_BYTES = new Set([0x80, 0x81, 0x8d, 0x8f, 0x90, 0x9d, 0xc0, 0xc2, 0xc3, 0xe2, 0xf0, 0xfe, 0xff]);
const FEW = 4;

function isDamagedUtf8(sample: Buffer, highBytes: Uint8Array): boolean {
  let sound = 0;
  let broken = 0;
  for (const character of sample.toString()) {
    if (character === '\ufffd') broken++;
    else if (character > '\x7f') sound++;
  }
  if (sound >= broken) return true;
  const isLong = sample.length > 8 * highBytes.length;
  const strays = highBytes.filter((byte) => STRAY_BYTES.has(byte)).length;
  return (
    (sound > 0 && broken <= FEW && isLong) || (2 * strays >= highBytes.length && (broken <= FEW || isLong))
  );
}

function readsAlike(sample: Buffer, first: string, second: string): boolean {
  return first === second || iconv().decode(sample, first) === iconv().decode(sample, second);
}

function ourName(detected: string | null, sample: Buffer): string {
  const name = canonicalEncoding(detected ?? '') ?? WESTERN;
  if (name === 'iso-8859-1') return WESTERN;
  const hasFourByteCharacters = /[\x81-\xfe]\d[\x81-\xfe]\d/.test(sample.toString('latin1'));
  return name === 'gb18030' && !hasFourByteCharacters ? 'gbk' : name;
}

/**
 * The encoding of text in which ASCII is itself. UTF-8 is settled here, because detectors take one bad
 * byte in it for a code page.
 */
export function detectEightBit(whole: Buffer): Guess {
  if (isAscii(whole) || isUtf8(whole)) return { encoding: 'utf-8', isWeak: false };
  const sample = linesOutsideAscii(whole);
  const highBytes = sample.filter((byte) => byte >= 0x80);
  if (isDamagedUtf8(whole, highBytes)) return { encoding: 'utf-8', isWeak: false };

  // Accented Latin letters stand among plain ones; other scripts make long runs.
  const inRuns =
    sample.toString('latin1').match(/[\x80-\xff]{3,}|(?:[\x81-\x9f\xe0-\xef][@-\xfc]){2,}/g) ?? [];
  const isScant = highBytes.length < ENOUGH_EVIDENCE;
  const detectEncodings = isScant && inRuns.length === 0 ? LATIN : CANDIDATES;
  const ranked = jschardet()
    .detectAll(sample, { detectEncodings, minimumThreshold: 0 })
    .map(({ encoding, confidence }) => ({ encoding: ourName(encoding, sample), confidence }));
  const [best = { encoding: WESTERN, confidence: 0 }] = ranked;
  const western = ranked.find(({ encoding }) => encoding === WESTERN);
  const prefersWestern =
    western &&
    (readsAlike(sample, WESTERN, best.encoding) ||
      (detectEncodings === LATIN && western.confidence >= WESTERN_HANDICAP * best.confidence));
  const hasRival = ranked.some(
    (other) =>
      other.confidence >= CLOSE_CALL * best.confidence && !readsAlike(sample, other.encoding, best.encoding),
  );
  return { encoding: prefersWestern ? WESTERN : best.encoding, isWeak: isScant || hasRival };
}
