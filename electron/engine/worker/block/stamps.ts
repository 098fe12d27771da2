import type { RowEntry, Span } from '../../../../shared/rows';
import { HAS_STAMP, IS_SWAPPED, LEVEL_OF_EVERY_LINE, SUM_STAMPS, SUM_SWAPPED } from '../kernel/stamp-codes';
import type { PlainText } from '../text/plain-text';
import { Calendar, isAstray, writtenAt, type Summed, type Written } from '../time/calendar';
import { Records } from '../time/records';
import type { TimeReading } from '../time/rule';
import type { Access, Bounds } from './access';
import type { Entries } from './entries';
import type { LongLine } from './streamed-line';

/** What the time index knows of a block, and of the entry that runs on into it. */
export interface TimeHint {
  /** The last stamp before the block, or NaN. */
  previous: number;
  /** Of the entry that its first lines belong to. */
  time: number;
  level: number;
  /** How many entries start before it. */
  firstEntry: number;
  /** The line at which that entry starts, and the one before which the block's last entry ends. */
  from: number;
  to: number;
  /** The latest time so far, by which files are merged; and whether the block's last stamp is left out of it. */
  reach: number;
  endsAstray: boolean;
  /** In a table: see `Block.carried`. */
  carried?: number;
  /** In a log, the block in which the entry that runs on into this one starts. */
  origin?: { block: number; firstStart?: number };
}

export const NO_HINT: TimeHint = {
  previous: NaN,
  time: NaN,
  level: 0,
  firstEntry: 0,
  from: 0,
  to: 0,
  reach: 0,
  endsAstray: false,
};

/** What stamps need to know of their block. */
interface BlockLines {
  access: Access;
  start: number;
  end: number;
  isOpen: boolean;
  longLine?: LongLine;
  text(): PlainText;
}

/** How much of a streamed line is searched for a key. In text, the header is all that counts. */
const KEYED_HEAD = 16 * 1024 * 1024;
const TEXT_HEAD = 4096;

const loaded = new Records();
const others = new Records();
const calendars = new WeakMap<TimeReading, Calendar>();
let buffers = {
  starts: new Uint32Array(0),
  times: new Float64Array(0),
  levels: new Uint8Array(0),
  entries: new Uint32Array(0),
};

function calendarOf(reading: TimeReading): Calendar {
  if (!calendars.has(reading)) calendars.set(reading, new Calendar(reading));
  return calendars.get(reading)!;
}

function headOf(line: LongLine, { rule }: TimeReading): string {
  const isKeyed =
    rule.keys.length > 0 || rule.group || rule.layouts.some(({ place }) => place.kind !== 'text');
  let head = '';
  for (const piece of line.pieces()) if ((head += piece).length >= (isKeyed ? KEYED_HEAD : TEXT_HEAD)) break;
  return head;
}

export function isInBounds(time: number, level: number, bounds: Bounds): boolean {
  const isInRange =
    (time >= bounds.from && time < bounds.to) || (bounds.from === -Infinity && bounds.to === Infinity);
  return isInRange && level >= bounds.level;
}

/**
 * A block's lines as the entries of a log. Entry 0 is the one that runs on into the block, and its own follow from 1.
 * Valid until the next block's stamps are read.
 */
export class Stamps {
  /** Of its own entries. */
  count = 0;
  readonly lines: number;
  /** The first line of each, and then the number of lines. */
  readonly starts: Uint32Array;
  /** NaN for an entry that has none. */
  readonly times: Float64Array;
  readonly levels: Uint8Array;
  /** The block's first and last stamp. */
  first?: Written;
  last?: Written;
  /** Lines that would start an entry with their day and month the other way round. */
  swapped = 0;
  /** Set for the usual block of a log. */
  summed?: Summed;
  private entries?: Uint32Array;
  /** Lines that were read apart from the loaded ones, and their places among those. */
  private readonly apart = new Map<number, number>();

  constructor(
    block: BlockLines,
    readonly hint: TimeHint,
    records?: Entries,
  ) {
    const { times: subject, snapshot } = block.access;
    const { reading } = subject!;
    const { longLine } = block;
    const text = block.start === block.end ? undefined : block.text();
    const texts = [
      ...(longLine ? [headOf(longLine, reading)] : []),
      ...[...(records?.joined.values() ?? [])].map(({ text }) => text),
    ];
    const isOpen = snapshot.withholdsOpenLine && (block.isOpen || longLine?.measure().isOpen === true);
    if (texts.length > 0) others.readLines(reading.rule, texts);
    const loadedLines = text ? loaded.read(reading.rule, text, snapshot.layout.blockBytes + 1).count : 0;
    for (const [at, ordinal] of [
      ...(longLine ? [loadedLines] : []),
      ...(records?.joined.keys() ?? []),
    ].entries())
      this.apart.set(ordinal, at);
    this.lines = loadedLines + Number(longLine !== undefined);
    if (buffers.starts.length < this.lines + 2) {
      const room = 2 * this.lines + 2;
      buffers = {
        starts: new Uint32Array(room),
        times: new Float64Array(room),
        levels: new Uint8Array(room),
        entries: new Uint32Array(room),
      };
    }
    ({ starts: this.starts, times: this.times, levels: this.levels } = buffers);
    const { starts, times, levels } = buffers;
    starts[0] = 0;
    times[0] = hint.time;
    levels[0] = hint.level;
    const isUsual =
      text && texts.length === 0 && !isOpen && !records && !(reading.rule.how & LEVEL_OF_EVERY_LINE);
    // A line that is still being written may have only the start of its stamp.
    if (!(isUsual && this.gatherInKernel(reading)))
      this.gather(reading, this.lines - Number(isOpen), records);
    starts[this.count + 1] = this.lines;
  }

  entryOf(ordinal: number): number {
    if (!this.entries) {
      const { starts } = this;
      this.entries = buffers.entries;
      for (let entry = 0, line = 0; line < this.lines; line++) {
        if (line === starts[entry + 1]) entry++;
        this.entries[line] = entry;
      }
    }
    return this.entries[ordinal]!;
  }

  /** What the kernel has found in the loaded lines. Valid until other stamps are read. */
  get loaded(): Records {
    return loaded;
  }

  isInBounds(entry: number, bounds: Bounds): boolean {
    return isInBounds(this.times[entry]!, this.levels[entry]!, bounds);
  }

  /** For each entry, the latest time up to it. A stamp that is astray does not count. */
  reaches({ startsAstray }: TimeReading): Float64Array {
    const { times, count, hint } = this;
    const reaches = new Float64Array(count + 1);
    let reach = (reaches[0] = hint.reach);
    for (let entry = 1, before = hint.previous; entry <= count; entry++) {
      const time = times[entry]!;
      if (!Number.isNaN(time)) {
        let next = entry + 1;
        while (next <= count && Number.isNaN(times[next])) next++;
        const isLeftOut = Number.isNaN(before)
          ? startsAstray
          : next > count
            ? hint.endsAstray
            : isAstray(before, time, times[next]!);
        if (!isLeftOut && time > reach) reach = time;
        before = time;
      }
      reaches[entry] = reach;
    }
    return reaches;
  }

  /** For showing a line. The spans are in bytes, and must be asked for before other stamps are read. */
  describe(ordinal: number, firstLine: number): RowEntry {
    const { hint, starts, count } = this;
    const entry = this.entryOf(ordinal);
    const described: RowEntry = { level: this.levels[entry]! };
    if (entry > 0 && starts[entry] === ordinal) {
      const span = (what: 'stamp' | 'level'): Span | undefined => {
        const found = this.apart.has(ordinal)
          ? others.spanOf(this.apart.get(ordinal)!, what)
          : loaded.spanOf(ordinal, what);
        return found.end > found.start ? found : undefined;
      };
      Object.assign(described, { stamp: span('stamp'), levelWord: span('level') });
    }
    if (hint === NO_HINT) return described;
    const from = entry === 0 ? hint.from : firstLine + starts[entry]!;
    const to = entry === count ? Math.max(hint.to, firstLine + this.lines) : firstLine + starts[entry + 1]!;
    const time = this.times[entry]!;
    return { ...described, time: Number.isNaN(time) ? undefined : time, firstLine: from, lines: to - from };
  }

  private gatherInKernel(reading: TimeReading): boolean {
    const summed = (this.summed = calendarOf(reading).sumUp(loaded, this.hint.previous));
    if (!summed) return false;
    ({ first: this.first, last: this.last } = summed);
    this.count = summed.sums[SUM_STAMPS]!;
    this.swapped = summed.sums[SUM_SWAPPED]!;
    loaded.listStamps(this.count, summed.shift, this);
    return true;
  }

  private gather(reading: TimeReading, lines: number, records?: Entries): void {
    const { starts, times, levels, apart, hint } = this;
    const calendar = calendarOf(reading);
    const everyLine = (reading.rule.how & LEVEL_OF_EVERY_LINE) !== 0;
    const hasApart = apart.size > 0;
    let { previous } = hint;
    let [count, lastSource, lastAt] = [0, loaded, -1];
    for (let ordinal = 0; ordinal < lines; ordinal++) {
      const source = hasApart && apart.has(ordinal) ? others : loaded;
      const at = source === loaded ? ordinal : apart.get(ordinal)!;
      const flags = source.flagsOf(at);
      if (flags & IS_SWAPPED) this.swapped++;
      if (records ? !records.startsEntry(ordinal) : !(flags & HAS_STAMP) && !everyLine) continue;
      starts[++count] = ordinal;
      levels[count] = source.levelOf(at);
      times[count] = flags & HAS_STAMP ? (previous = calendar.timeAt(source, at, previous)) : NaN;
      if (!(flags & HAS_STAMP)) continue;
      if (lastAt < 0) this.first = writtenAt(source, at);
      lastSource = source;
      lastAt = at;
    }
    if (lastAt >= 0) this.last = writtenAt(lastSource, lastAt);
    this.count = count;
  }
}
