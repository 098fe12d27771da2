import { isAscii, isUtf8 } from 'node:buffer';
import { UserError } from '../../../../shared/errors';
import type { ReadOptions } from '../../../../shared/view-spec';
import { readRange, withFile } from '../../base/read';
import type { Evidence, Handle, OpenHandle, TextFormat } from '../../base/snapshot';
import { codecFor, iconv } from '../text/codec';
import { detectEightBit } from '../text/detect-legacy';
import { detectWideEncoding, findByteOrderMark, hasWideLineEnd, looksBinary } from '../text/detect-unicode';

/** The start of the file that tells wide encodings and binary files. */
const HEAD_BYTES = 16 * 1024;
/** CR ends lines when this much contains no LF. */
const LINE_END_BYTES = 1024 * 1024;
/** The text after the first byte outside ASCII: the short sample if it is dense enough, else the long. */
const SHORT_SAMPLE_BYTES = 32 * 1024;
const LONG_SAMPLE_BYTES = 1024 * 1024;
const ENOUGH_HIGH_BYTES = 512;
const LEAD_IN_BYTES = 64;
const SEARCH_STEP_BYTES = 64 * 1024;

export interface ProbeInput {
  handle: Handle;
  bytes: number;
  options: ReadOptions;
  /** Everything before this file offset is ASCII, and something after it is not. */
  asciiUpTo?: number;
  /** The verdict on that ASCII, if it is final. Only the encoding is then open, and the start is not read again. */
  earlier?: Probe;
}

export interface Probe {
  format: TextFormat;
  isBinary: boolean;
  isWeakGuess: boolean;
  /** Only ASCII has been seen, so the encoding is still open. */
  awaitsNonAscii: boolean;
  /** The answer rests on all there was, so more bytes may change it. */
  reachedEnd: boolean;
  /** Matters only with `reachedEnd`. */
  evidence?: Evidence;
}

class Sampler {
  reachedEnd = false;

  constructor(
    private readonly handle: OpenHandle,
    private readonly size: number,
  ) {}

  read(from: number, length: number): Buffer {
    if (from + length > this.size) this.reachedEnd = true;
    return readRange(this.handle, from, Math.min(this.size, from + length));
  }

  firstNonAscii(from: number, checkCancelled: () => void): number | undefined {
    for (let at = from; at < this.size; at += SEARCH_STEP_BYTES) {
      checkCancelled();
      const bytes = this.read(at, SEARCH_STEP_BYTES);
      if (!isAscii(bytes)) return at + bytes.findIndex((byte) => byte >= 0x80);
    }
    return undefined;
  }

  /** Ends between characters where it can, since a cut one would count against the right encoding. */
  textAround(offset: number): Buffer {
    const from = Math.max(0, offset - LEAD_IN_BYTES);
    let sample = this.read(from, SHORT_SAMPLE_BYTES);
    let highBytes = 0;
    for (let at = 0; at < sample.length; at++) highBytes += sample[at]! >> 7;
    if (highBytes < ENOUGH_HIGH_BYTES && !this.reachedEnd) sample = this.read(from, LONG_SAMPLE_BYTES);
    const end = sample.findLastIndex((byte) => byte < 0x30) + 1;
    return !this.reachedEnd && end > sample.length / 2 ? sample.subarray(0, end) : sample;
  }
}

function containsUnit(bytes: Buffer, unit: Buffer, unitBytes = unit.length): boolean {
  let at = bytes.indexOf(unit);
  while (at > 0 && at % unitBytes !== 0) at = bytes.indexOf(unit, at + 1);
  return at >= 0;
}

function detectTerminator(sampler: Sampler, head: Buffer, encoding: string): string {
  const codec = codecFor(codecFor(encoding).unitBytes === 1 ? 'utf-8' : encoding);
  if (containsUnit(head, codec.encode('\n'))) return '\n';
  const start = sampler.read(0, LINE_END_BYTES);
  return containsUnit(start, codec.encode('\r')) && !containsUnit(start, codec.encode('\n')) ? '\r' : '\n';
}

export function checkEncodable(separator: string, encoding: string): void {
  if (
    encoding.startsWith('utf-') ||
    iconv().decode(codecFor(encoding).encode(separator), encoding) === separator
  )
    return;
  throw new UserError(`the separator cannot be written in ${encoding}`);
}

/** Valid UTF-8 is no accident, while a code page is always a guess. The last character may be half written. */
function evidenceOfUtf8(sample: Buffer): Evidence {
  if (isUtf8(sample)) return 'strong';
  const lastLead = sample.findLastIndex((byte) => byte >> 6 !== 2);
  const rest = sample.subarray(0, lastLead);
  if (sample[lastLead]! < 0xc2 || !isUtf8(rest)) return 'weak';
  return isAscii(rest) ? 'none' : 'strong';
}

/** How a file reads for as long as it has only ASCII, or throughout if its start tells the encoding. */
function judgeStart(sampler: Sampler, head: Buffer, options: ReadOptions): Probe {
  const { separator, rawEscapes = false } = options;
  const mark = findByteOrderMark(head, options.encoding);
  const expectsNul = separator?.includes('\0') ?? false;
  const known = options.encoding ?? mark?.encoding ?? (expectsNul ? undefined : detectWideEncoding(head));
  const isBinary = !known && !expectsNul && looksBinary(head);
  const encoding = known ?? 'utf-8';
  const terminator = separator ?? detectTerminator(sampler, head, encoding);
  const { reachedEnd } = sampler;
  const evidence = (): Evidence => {
    if (isBinary) return 'weak';
    // CR gives way to the first LF, however late that comes.
    const codec = codecFor(encoding);
    if (!containsUnit(sampler.read(0, LINE_END_BYTES), codec.encode(separator ?? '\n'), codec.unitBytes))
      return 'none';
    return !known && !expectsNul && hasWideLineEnd(head) ? 'weak' : 'strong';
  };
  return {
    format: {
      encoding,
      markBytes: mark?.bytes ?? 0,
      terminator,
      isCustom: separator !== undefined,
      rawEscapes,
    },
    isBinary,
    isWeakGuess: false,
    awaitsNonAscii: !known && !isBinary,
    reachedEnd,
    evidence: reachedEnd ? evidence() : 'strong',
  };
}

/** Works out how to read a file, from as little of it as will do. */
export function probe(input: ProbeInput, checkCancelled: () => void): Probe {
  const { options, asciiUpTo, earlier } = input;
  return withFile(input.handle, (handle) => {
    const sampler = new Sampler(handle, input.bytes);
    const head = earlier ? Buffer.alloc(0) : sampler.read(0, HEAD_BYTES);
    let verdict: Probe = earlier ? { ...earlier, evidence: 'strong' } : judgeStart(sampler, head, options);
    const searchFrom = isAscii(head) ? asciiUpTo : 0;
    const nonAscii =
      verdict.awaitsNonAscii && searchFrom !== undefined
        ? sampler.firstNonAscii(searchFrom, checkCancelled)
        : undefined;
    if (nonAscii !== undefined) {
      const sample = sampler.textAround(nonAscii);
      const { encoding, isWeak } = detectEightBit(sample);
      const evidences = [verdict.evidence, evidenceOfUtf8(sample)];
      verdict = {
        ...verdict,
        format: { ...verdict.format, encoding },
        isWeakGuess: isWeak,
        awaitsNonAscii: false,
        reachedEnd: sampler.reachedEnd,
        evidence: (['none', 'weak'] as const).find((each) => evidences.includes(each)) ?? 'strong',
      };
    }
    if (options.separator) checkEncodable(options.separator, verdict.format.encoding);
    return verdict;
  });
}
