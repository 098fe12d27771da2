import type { LineEnd } from '../../../shared/encodings';
import type { ReadOptions } from '../../../shared/view-spec';
import type { FileError } from '../base/errors';
import type { Findings, Handle, Layout, Snapshot, TextFormat } from '../base/snapshot';
import { needsWalk } from '../worker/block/framing';
import type { Segment } from '../worker/remember/segment';
import type { Probe } from '../worker/tasks/probe';
import { LineIndex, LineStarts } from './line-index';
import type { Shape } from './shape';

let nextId = 1;

export interface FileSetup {
  /** As it is shown to the user. */
  path: string;
  handle: Handle;
  bytes: number;
  options: ReadOptions;
  layout: Layout;
  isGrowing?: boolean;
  /** Set in a folder, where a binary file is passed over rather than shown. */
  skipsBinary?: boolean;
  cameLater?: boolean;
}

/** What the line index knows of some blocks. */
export interface BlockFacts {
  lines: Uint32Array;
  flags: Uint8Array;
  /** Where lines have to be walked. Has one entry more. */
  starts?: Float64Array;
}

/** How a file has been found to read. */
export interface Judgement {
  probe: Probe;
  probedBytes: number;
  asciiUpTo?: number;
  undecodable?: boolean;
}

function hasSameLines(a: TextFormat, b: TextFormat): boolean {
  const isWide = ({ encoding }: TextFormat): boolean => /^utf-(16|32)/.test(encoding);
  return (
    a.terminator === b.terminator && a.markBytes === b.markBytes && !isWide(a) && !isWide(b) && !needsWalk(a)
  );
}

/** One file's text and its index. Bytes are only ever added; any other change makes a new file. */
export class File {
  readonly id = nextId++;
  readonly layout: Layout;
  /** It was not there when the document was opened. */
  readonly cameLater: boolean;
  path: string;
  options: ReadOptions;
  handle: Handle;
  bytes: number;
  /** More is known to be coming, as from a pipe or an archive. */
  isGrowing: boolean;
  /** While it grows: more is about to come, so it is worth waiting for enough to judge the encoding. */
  isRushing = true;
  /** Nothing more can come, so even an unterminated last line is whole. */
  hasEnded = false;
  /** Rises with every append. */
  version = 1;
  /** Changes with the format. Results for another id no longer hold. */
  readingId = nextId++;
  probe?: Probe;
  /** Everything before this file offset is ASCII, and something after it is not. */
  asciiUpTo?: number;
  index = new LineIndex();
  starts = new LineStarts();
  findings: Findings = {};
  /** Of its remembered index, from its first block on. */
  segments: Segment[] = [];
  /** By the field options that they answer. */
  readonly shapes = new Map<string, Shape>();
  /** Reading stopped here. What was read stays. */
  failure?: FileError;
  /** The pipe or archive gave less than all of its content. */
  damage?: FileError;
  private isNotText = false;
  private readonly skipsBinary: boolean;
  private probedBytes = 0;

  constructor(setup: FileSetup) {
    this.path = setup.path;
    this.cameLater = setup.cameLater ?? false;
    this.handle = setup.handle;
    this.bytes = setup.bytes;
    this.options = setup.options;
    this.layout = setup.layout;
    this.isGrowing = setup.isGrowing ?? false;
    this.skipsBinary = setup.skipsBinary ?? false;
  }

  get needsProbe(): boolean {
    const { probe } = this;
    if (this.failure) return false;
    return (
      !probe ||
      (probe.reachedEnd && this.bytes > this.probedBytes) ||
      (probe.awaitsNonAscii && this.asciiUpTo !== undefined)
    );
  }

  get isSkipped(): boolean {
    return this.skipsBinary && (this.isNotText || this.probe?.isBinary === true);
  }

  /** Of the text, after the byte-order mark. */
  get size(): number {
    return this.isSkipped ? 0 : this.bytes - (this.probe?.format.markBytes ?? 0);
  }

  get blocks(): number {
    return Math.ceil(this.size / this.layout.blockBytes);
  }

  get lineCount(): number {
    return this.index.lines.total;
  }

  get isWalked(): boolean {
    return this.probe !== undefined && needsWalk(this.probe.format);
  }

  get endsOpen(): boolean {
    return this.isWalked ? this.starts.endsOpen : this.index.endsOpen;
  }

  get lineEnd(): LineEnd {
    const { hasCrlf, hasBareTerminator } = this.index;
    if (this.probe?.format.isCustom || (!hasCrlf && !hasBareTerminator)) return 'none';
    if (this.probe?.format.terminator === '\r') return 'cr';
    return hasCrlf && hasBareTerminator ? 'mixed' : hasCrlf ? 'crlf' : 'lf';
  }

  /** How many blocks are indexed for good, whatever is appended. */
  get stableBlocks(): number {
    return Math.min(this.index.coverage.stable, this.isWalked ? this.starts.coverage.stable : Infinity);
  }

  get rememberedBlocks(): number {
    const last = this.segments.at(-1);
    return last ? last.first + last.blocks : 0;
  }

  /** Only once the file has been probed. */
  get judgement(): Judgement {
    const { probe, probedBytes, asciiUpTo, findings } = this;
    return { probe: probe!, probedBytes, asciiUpTo, undecodable: findings.undecodable };
  }

  factsOf(first: number, count: number): BlockFacts {
    const { lines, flags } = this.index;
    return {
      lines: lines.copy(first, count),
      flags: flags.copy(first, count),
      starts: this.isWalked ? this.starts.offsets.copy(first, count + 1) : undefined,
    };
  }

  /** Starts a new file off with what an earlier reading found. */
  recall({ probe, probedBytes, asciiUpTo, undecodable }: Judgement, facts: BlockFacts[]): void {
    this.setProbe(probe, probedBytes);
    this.asciiUpTo = asciiUpTo;
    this.note({ undecodable });
    for (const { lines, flags, starts } of facts) {
      const batch = {
        first: this.index.lines.length,
        count: lines.length,
        stable: lines.length,
        version: this.version,
      };
      this.index.add(batch, { lines, flags });
      if (starts && this.starts.coverage.accept(batch) > 0) this.starts.offsets.write(batch.first, starts);
    }
  }

  /** Only once the file has been probed. */
  snapshot(withholdsOpenLine = false): Snapshot {
    const { readingId: id, handle, size, layout } = this;
    return { id, handle, size, format: this.probe!.format, layout, withholdsOpenLine };
  }

  grow(bytes: number): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.version++;
  }

  end(): void {
    this.isGrowing = false;
    this.hasEnded = true;
    this.version++;
  }

  moveTo(path: string): void {
    this.path = path;
    if ('path' in this.handle) this.handle = { ...this.handle, path };
    // Reading may have failed under the old name.
    this.failure = undefined;
  }

  endEarly(reason: FileError, isNotText: boolean): void {
    this.damage = reason;
    this.isNotText = isNotText;
  }

  /** A file that never opened has nothing to try again with. */
  retry(): void {
    if (this.bytes > 0) this.failure = undefined;
  }

  reread(options: ReadOptions): void {
    this.options = options;
    this.retry();
    this.probe = this.asciiUpTo = undefined;
    this.forget(true);
  }

  setProbe(probe: Probe, probedBytes: number): void {
    const old = this.probe?.format;
    this.probe = probe;
    this.probedBytes = probedBytes;
    if (probe.awaitsNonAscii) this.asciiUpTo = undefined;
    if (!old || JSON.stringify(old) === JSON.stringify(probe.format)) return;
    this.forget(!hasSameLines(old, probe.format));
  }

  note({ undecodable, limited, ambiguous }: Findings): void {
    this.findings.ambiguous ??= ambiguous;
    this.findings.undecodable ||= undecodable;
    this.findings.limited ||= limited;
  }

  private forget(alsoLines: boolean): void {
    this.readingId = nextId++;
    this.findings = {};
    this.segments = [];
    if (!alsoLines) return;
    this.index = new LineIndex();
    this.starts = new LineStarts();
  }
}
