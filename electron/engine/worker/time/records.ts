import type { Span } from '../../../../shared/rows';
import { LEVELS } from '../../../../shared/time/levels';
import { splitterFor } from '../fields/split';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { HAS_STAMP, RECORD_BYTES, SUM_LEVELS } from '../kernel/stamp-codes';
import { FOREIGN_TERMINATOR, textEndOf, type PlainText } from '../text/plain-text';
import { programOf } from './program';
import { LINE_START, ruleWith, type StampRule } from './rule';

const SUM_BYTES = 8 * (SUM_LEVELS + LEVELS.length);
const textScratch = new Scratch();
const listScratch = new Scratch();

function asText(lines: string[]): PlainText {
  const start = textScratch.reserve(lines.reduce((sum, line) => sum + 3 * line.length + 1, 0));
  let end = start;
  for (const line of lines) {
    end += heap.bytes.write(line, end);
    heap.bytes[end++] = FOREIGN_TERMINATOR;
  }
  return { start, end, terminator: FOREIGN_TERMINATOR, flags: 0 };
}

function linesOf(text: PlainText): string[] {
  const lines: string[] = [];
  for (let start = text.start; start < text.end;) {
    const end = kernel.findUnit(start, text.end, text.terminator, 1);
    lines.push(heap.bytes.toString('utf8', start, textEndOf(text, start, end)));
    start = end + 1;
  }
  return lines;
}

/** What the kernel has found in each of some lines. Valid until it reads again. */
export class Records {
  count = 0;
  /** Of the records, as kernel/stamp-codes.ts has them; and of each line's terminator. */
  address = 0;
  ends = 0;
  private readonly scratch = new Scratch();

  /** The text has at most `most` lines. */
  read(rule: StampRule, text: PlainText, most: number): this {
    return rule.group ? this.readLines(rule, linesOf(text)) : this.run(rule, text, most);
  }

  readLines(rule: StampRule, lines: string[]): this {
    const { group } = rule;
    if (!group) return this.run(rule, asText(lines), lines.length);
    // The stamp is put first, so that the level is still read from the line.
    const split = splitterFor({ kind: 'pattern', source: group.source, names: [group.name] });
    const led = lines.map((line) => {
      const { value = '', start = 0, end = 0 } = split(line)?.[0] ?? {};
      return `${value} | ${line.slice(0, start)}${line.slice(end)}`;
    });
    return this.run(rule, asText(led), lines.length);
  }

  /** A wall time, unless it is an epoch number. */
  wallOf(line: number): number {
    return heap.view.getFloat64(this.address + line * RECORD_BYTES, true);
  }

  zoneOf(line: number): number {
    return heap.view.getInt16(this.address + line * RECORD_BYTES + 8, true);
  }

  levelOf(line: number): number {
    return heap.view.getUint8(this.address + line * RECORD_BYTES + 10);
  }

  flagsOf(line: number): number {
    return heap.view.getUint8(this.address + line * RECORD_BYTES + 11);
  }

  hasStamp(line: number): boolean {
    return (this.flagsOf(line) & HAS_STAMP) !== 0;
  }

  /** In bytes of UTF-8. Empty if there is none. */
  spanOf(line: number, what: 'stamp' | 'level'): Span {
    const at = this.address + line * RECORD_BYTES + (what === 'stamp' ? 12 : 16);
    return { start: heap.view.getUint16(at, true), end: heap.view.getUint16(at + 2, true) };
  }

  /** The numbers of kernel/stamp-codes.ts, in wall times. Nothing if the stamps differ in zone or kind, or may be astray. */
  sum(): Float64Array | undefined {
    const out = this.address + this.count * RECORD_BYTES;
    return kernel.sumStamps(this.address, this.count, out)
      ? new Float64Array(heap.bytes.buffer, out, SUM_LEVELS + LEVELS.length)
      : undefined;
  }

  /** Copies out the lines that have a stamp, their times and their levels, each from its second place on. */
  listStamps(
    count: number,
    shift: number,
    to: { starts: Uint32Array; times: Float64Array; levels: Uint8Array },
  ): void {
    const times = listScratch.reserve(13 * (count + 1));
    const [starts, levels] = [times + 8 * (count + 1), times + 12 * (count + 1)];
    kernel.listStamps(this.address, this.count, shift, starts, times, levels);
    to.times.set(heap.doubles.subarray(times / 8, times / 8 + count), 1);
    to.starts.set(heap.words.subarray(starts / 4, starts / 4 + count), 1);
    to.levels.set(heap.bytes.subarray(levels, levels + count), 1);
  }

  private run(rule: StampRule, text: PlainText, most: number): this {
    const program = programOf(rule);
    this.address = this.scratch.reserve(most * (RECORD_BYTES + 4) + SUM_BYTES);
    this.ends = this.address + most * RECORD_BYTES + SUM_BYTES;
    this.count = kernel.readStamps(program, text.start, text.end, text.terminator, this.address, this.ends);
    return this;
  }
}

const trial = new Records();

/** For detection, which tries one rule after another on the same lines. */
export function tryRule(rule: StampRule, lines: string[]): Records {
  return trial.readLines(rule, lines);
}

/** In bytes, of the stamp of this format that each of some texts starts with; or 0. */
export function stampLengths(format: string, texts: string[]): number[] {
  const records = tryRule(ruleWith({ layouts: [{ format, place: LINE_START }] }), texts);
  return texts.map((_, at) => records.spanOf(at, 'stamp').end);
}
