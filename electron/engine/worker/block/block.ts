import { isUtf8 } from 'node:buffer';
import type { Zone } from '../../../../shared/time/zone';
import type { LineFacts } from '../fields/built-in';
import { HAS_ESCAPE, HAS_NON_ASCII } from '../kernel/flags';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { stripEscapes } from '../text/ansi';
import { decode, MAX_GROWTH, REPLACEMENT } from '../text/codec';
import { CR, FOREIGN_TERMINATOR, LF, type PlainText } from '../text/plain-text';
import { headerLengthOf, unitsBefore } from '../time/header';
import type { Access } from './access';
import { BlockTemplates, type Labelled } from './block-templates';
import { Entries, type JoinedEntry } from './entries';
import { groupingFor } from './entry-rule';
import { UnitFraming } from './framing';
import { NO_HINT, Stamps } from './stamps';
import type { LongLine } from './streamed-line';

const converted = new Scratch();
const stripped = new Scratch();
const REPLACEMENT_BYTES = Buffer.from(REPLACEMENT);

export function surveyText(start: number, end: number): number {
  kernel.survey(start, end, LF);
  return kernel.surveyFlags();
}

export interface BlockSetup {
  /** Addresses of the lines that are loaded, terminators included. */
  start: number;
  end: number;
  /** The file ends before the last of those lines does. */
  isOpen: boolean;
  /** One more line, after those, that is too long to load. */
  longLine?: LongLine;
  /** What the raw bytes contain, if the index knows. */
  flags?: number;
  bounds?: number[];
}

/** The lines that start in one block. Valid until the next block is read. */
export class Block implements LineFacts {
  readonly start: number;
  readonly end: number;
  readonly isOpen: boolean;
  readonly longLine?: LongLine;
  /** Of `start` in the file. */
  offset = 0;
  /** How many of the first lines are leading lines, or belong to an earlier entry. */
  carried?: number;
  /** For the built-in fields. */
  firstLine = 0;
  timeHint = NO_HINT;
  /** For `_template`: the entry that runs on into the block. */
  carriedEntry?: Labelled;
  private asTemplates?: BlockTemplates;
  private asEntries?: Entries;
  private asRecords?: Entries;
  private asStamps?: Stamps;
  private flags?: number;
  private bounds?: number[];
  private plain?: PlainText;

  constructor(
    readonly access: Access,
    setup: BlockSetup,
  ) {
    this.start = setup.start;
    this.end = setup.end;
    this.isOpen = setup.isOpen;
    this.longLine = setup.longLine;
    this.flags = setup.flags;
    this.bounds = setup.bounds;
  }

  get entries(): Entries {
    return (this.asEntries ??= new Entries(this, this.access.grouping, this.carried));
  }

  /** The same for a table's records, as the time index knows them. */
  get records(): Entries | undefined {
    const rule = this.access.times!.records;
    return rule && (this.asRecords ??= new Entries(this, groupingFor(rule), this.timeHint.carried));
  }

  get stamps(): Stamps {
    return (this.asStamps ??= new Stamps(this, this.timeHint, this.records));
  }

  get templates(): BlockTemplates {
    return (this.asTemplates ??= new BlockTemplates(this, this.access.times!.templates!, this.carriedEntry));
  }

  /** Nothing unless they have been asked for. */
  get knownTemplates(): BlockTemplates | undefined {
    return this.asTemplates;
  }

  get path(): string {
    return this.access.path ?? '';
  }

  get clock(): Zone {
    return this.access.times!.context.clock;
  }

  timeOf(ordinal: number): number {
    return this.stamps.times[this.stamps.entryOf(ordinal)]!;
  }

  levelOf(ordinal: number): number {
    return this.stamps.levels[this.stamps.entryOf(ordinal)]!;
  }

  templateOf(ordinal: number, part?: number): string | undefined {
    return this.templates.of(this.stamps.entryOf(ordinal), part);
  }

  readTemplates(): void {
    void this.templates;
  }

  headerLengthOf(ordinal: number, text: string): number {
    const { stamps, access } = this;
    const { headerFields = 0, layouts } = access.times!.reading.rule;
    const entry = stamps.entryOf(ordinal);
    // A line that goes on from another has no header, and nor has one whose stamp is found by a key.
    if (entry === 0 || stamps.starts[entry] !== ordinal || (layouts[0]?.place.kind ?? 'text') !== 'text')
      return 0;
    return headerLengthOf(text, unitsBefore(text, stamps.describe(ordinal, 0).stamp?.end ?? 0), headerFields);
  }

  /** The entry that starts at a line, if it runs on over others and is shown as one row. */
  joinedAt(ordinal: number): JoinedEntry | undefined {
    const entry = this.access.joinsEntries ? this.entries.joined.get(ordinal) : undefined;
    return entry && entry.lines > 1 ? entry : undefined;
  }

  offsetOf(address: number): number {
    return this.offset + address - this.start;
  }

  /** Where each loaded line starts, and where the last one ends. */
  lineBounds(): number[] {
    if (this.bounds) return this.bounds;
    const bounds = [this.start];
    for (let at = this.start; at < this.end; bounds.push(at)) {
      const end = this.access.framing.findEnd(at, this.end);
      at = end < 0 ? this.end : end;
    }
    return (this.bounds = bounds);
  }

  get loadedLines(): number {
    return this.lineBounds().length - 1;
  }

  /** Where a loaded line's text stops, before its terminator. */
  textEnd(ordinal: number): number {
    const bounds = this.lineBounds();
    if (this.isOpen && ordinal === bounds.length - 2) return this.end;
    return this.access.framing.textEnd(bounds[ordinal]!, bounds[ordinal + 1]!);
  }

  /** A loaded line with its escape sequences still in it. */
  decodeLine(ordinal: number): string {
    const { codec, findings } = this.access;
    return decode(codec, this.lineBounds()[ordinal]!, this.textEnd(ordinal), findings);
  }

  /** A loaded line as the reader sees it. */
  lineText(ordinal: number): string {
    const text = this.decodeLine(ordinal);
    return this.access.snapshot.format.rawEscapes ? text : stripEscapes(text);
  }

  /** The loaded lines as matchers read them. Plain UTF-8 is used where it lies. */
  text(): PlainText {
    return (this.plain ??= this.access.framing instanceof UnitFraming ? this.convert() : this.join());
  }

  private convert(): PlainText {
    const { codec, snapshot, findings } = this.access;
    const { encoding, rawEscapes, terminator } = snapshot.format;
    const text = {
      start: this.start,
      end: this.end,
      terminator: terminator.charCodeAt(0),
      flags: HAS_NON_ASCII,
    };
    if (codec.unitBytes === 1) text.flags = this.flags ??= surveyText(this.start, this.end);
    const hasEscapes = (): boolean => !rawEscapes && (text.flags & HAS_ESCAPE) !== 0;

    if (text.flags & HAS_NON_ASCII) {
      findings.nonAscii = true;
      // Taking an escape out from between two bad bytes could make a character of them.
      if (encoding !== 'utf-8' || (hasEscapes() && !isUtf8(heap.bytes.subarray(this.start, this.end)))) {
        text.start = converted.reserve(MAX_GROWTH * (this.end - this.start));
        text.end = codec.toUtf8(this.start, this.end, text.start);
        text.flags = surveyText(text.start, text.end);
        findings.undecodable ||=
          (text.flags & HAS_NON_ASCII) !== 0 &&
          heap.bytes.subarray(text.start, text.end).includes(REPLACEMENT_BYTES);
      }
    }
    if (this.isOpen) {
      // CRLF rather than LF, or a CR that ends the file would pass for part of the terminator.
      if (text.terminator === LF) heap.bytes[text.end++] = CR;
      heap.bytes[text.end++] = text.terminator;
    }
    if (!hasEscapes()) return text;
    const start = stripped.reserve(text.end - text.start);
    return { ...text, start, end: kernel.stripEscapes(text.start, text.end, text.terminator === LF, start) };
  }

  private join(): PlainText {
    const lines = this.loadedLines;
    const start = converted.reserve(MAX_GROWTH * (this.end - this.start) + lines);
    let end = start;
    let flags = 0;
    for (let ordinal = 0; ordinal < lines; ordinal++) {
      const line = this.lineText(ordinal);
      const bytes = heap.bytes.write(line, end);
      if (bytes !== line.length) flags |= surveyText(end, end + bytes);
      end += bytes;
      heap.bytes[end++] = FOREIGN_TERMINATOR;
    }
    this.access.findings.nonAscii ||= (flags & HAS_NON_ASCII) !== 0;
    return { start, end, terminator: FOREIGN_TERMINATOR, flags };
  }
}
