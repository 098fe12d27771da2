import type { FileHandle } from 'node:fs/promises';
import type { LineEnd } from '../../../shared/encodings';
import type { ReadOptions } from '../../../shared/view-spec';
import { ARCHIVE, BAD_END, NOT_ONE_TEXT, UNREADABLE, type FileError } from '../base/errors';
import type { Findings, Handle, Layout, Snapshot, TextFormat } from '../base/snapshot';
import { needsWalk } from '../worker/block/framing';
import type { Inspection } from '../worker/disk/inspect';
import type { Segment } from '../worker/remember/segment';
import type { Probe } from '../worker/tasks/probe';
import { LineIndex, WalkedStarts } from './line-index';
import type { Shape } from './shape';
import type { Timing } from './time/timing';

let nextId = 1;

/** What the files of one catalog have in common. */
export interface FileRules {
  readonly layout: Layout;
  read: ReadOptions;
  /**
   * What is printed cannot be taken back, so a file is not read until its reading is final, nor a line until it
   * is complete. The window shows both at once, and draws them again if they change.
   */
  readonly isStrict: boolean;
  /** Plain files are watched, and so may grow. */
  readonly isWatched: boolean;
  readonly document: { contentId: number; touch(file: object): void };
}

export interface FileOrigin {
  /** Of the file that it is another reading of. */
  id?: number;
  path: string;
  /** The user gave this very path. In a folder, a binary file is skipped rather than shown. */
  isNamed: boolean;
  /** It was not there when the document was opened. */
  cameLater: boolean;
  /** Nothing for a file that could not be opened. */
  seen?: Inspection;
}

const NO_SHAPES = new Map<string, Shape>();

/** Whether ASCII text has the same lines in both formats. */
function agreeOnAscii(a: TextFormat, b: TextFormat): boolean {
  const isWide = ({ encoding }: TextFormat): boolean => /^utf-(16|32)/.test(encoding);
  return a.terminator === b.terminator && a.markBytes === b.markBytes && !isWide(a) && !isWide(b);
}

/** A `File`, as the catalog has it. Bytes are only ever added; any other change makes a new one. */
export class FileState {
  readonly id: number;
  readonly layout: Layout;
  readonly kind: Inspection['kind'];
  readonly isNamed: boolean;
  readonly cameLater: boolean;
  /** As it is shown to the user. */
  path: string;
  /** How it was when last inspected. */
  seen?: Inspection;
  /** For a member: the outermost archive, whose `seen` it shares. */
  archive?: FileState;
  /** In milliseconds, where an archive gives it a time of its own. */
  modified?: number;
  /** For a member: its archive has not given all of it yet. */
  isArriving = false;
  /** For a pipe that holds an archive, which goes on being read after that. */
  isPipeOpen = false;
  /** It has been opened as one, and has no text of its own. */
  isArchive = false;
  /** It was looked into as a possible archive, and is none. */
  isUnwanted = false;
  /** It is inside too many archives to be opened as one. */
  isTooDeep = false;
  handle: Handle = { fd: -1 };
  /** Set while it is kept open, and so stays readable whatever happens to its name. */
  descriptor?: FileHandle;
  /** Unpacked, with any byte-order mark. */
  bytes = 0;
  /** Its name leads to it no more. */
  isGone = false;
  /** Nothing more can come, so even an unterminated last line is whole. */
  hasEnded = false;
  /** It is where the answer is being written. */
  isOutput = false;
  /** The one job of a strict catalog has used all of it. */
  isReleased = false;
  /** That was before its end. Whether a cut had been met by then is chance, and so is not told. */
  isLeftEarly = false;
  /** While files are followed: its first bytes, a character for each. */
  head?: string;
  /** While files are followed: the file whose lines it starts with, and whether that is still to be found out. */
  original?: FileState;
  awaitsOriginal = false;
  /** Its mtime when it was found truncated or rewritten. */
  cutAt?: bigint;
  /** It has left the catalog. */
  isDropped = false;
  /** Reading stopped here. What was read stays. */
  failure?: FileError;
  /** The pipe or archive gave less than all of its content. */
  damage?: FileError;

  /** Set from the first verdict on how it reads, until it is dropped. */
  snapshot?: Snapshot;
  probe?: Probe;
  /** More bytes will not change the probe, except that the first one outside ASCII tells the encoding. */
  isProbeFinal = false;
  /** How many bytes the last probe saw, whether or not its verdict was taken. */
  probedBytes = -1;
  /** Everything before this file offset is ASCII, and something after it is not. */
  asciiUpTo?: number;
  /** The final verdict on the bytes before that. */
  asciiProbe?: Probe;
  /** Since when a verdict has been put off for want of bytes. */
  undecidedSince?: number;
  /** A verdict on a pipe was taken on weak evidence, as no more came. */
  isReadOnAGuess = false;

  index = new LineIndex();
  starts = new WalkedStarts();
  findings: Findings = {};
  /** Of its remembered index, from its first block on. */
  segments: readonly Segment[] = [];
  shapes: ReadonlyMap<string, Shape> = NO_SHAPES;
  /** Set once a view has asked for its time. */
  timing?: Timing;
  private readingId = nextId++;

  constructor(
    origin: FileOrigin,
    readonly rules: FileRules,
  ) {
    this.id = origin.id ?? nextId++;
    this.path = origin.path;
    this.isNamed = origin.isNamed;
    this.cameLater = origin.cameLater;
    this.seen = origin.seen;
    this.kind = origin.seen?.kind ?? 'plain';
    this.layout = rules.layout;
  }

  /** More is known to be coming, from a pipe or an archive. */
  get isGrowing(): boolean {
    return this.kind !== 'plain' && !this.hasEnded;
  }

  /** Unlike a pipe, or a member that is still coming through one, it will end without anybody's help. */
  get isUnpacking(): boolean {
    const awaitsPipe = this.isArriving && this.archive!.isPipeOpen && !this.rules.isStrict;
    return this.isGrowing && this.kind === 'packed' && !awaitsPipe;
  }

  get withholdsOpenLine(): boolean {
    return this.rules.isStrict && !this.hasEnded && (this.kind !== 'plain' || this.rules.isWatched);
  }

  /** Its bytes have been let go, so nothing more is read or learnt of it. */
  get isSpent(): boolean {
    return this.isReleased && this.kind !== 'plain';
  }

  get needsProbe(): boolean {
    return (
      !this.isProbeFinal &&
      this.probedBytes !== this.bytes &&
      !this.failure &&
      !this.isOutput &&
      !this.isSpent
    );
  }

  get isSkipped(): boolean {
    return this.isOutput || (!this.isNamed && (this.probe?.isBinary === true || this.hasNoText));
  }

  private get hasNoText(): boolean {
    const code = this.damage?.code;
    return code === ARCHIVE || code === NOT_ONE_TEXT || (code === UNREADABLE && !this.archive);
  }

  /** A member that is damaged may look binary for that very reason. */
  get isInError(): boolean {
    const isDamagedMember = this.archive !== undefined && this.damage !== undefined && !this.hasNoText;
    return (this.failure ?? this.damage) !== undefined && (!this.isSkipped || isDamagedMember);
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

  /** Its segments are in the cache, rather than in nameless files. */
  get isRemembered(): boolean {
    return this.segments.length > 0 && this.segments[0]!.fd === undefined;
  }

  /** Those that its segments cover, wherever they are. */
  get signedBlocks(): number {
    const last = this.segments.at(-1);
    return last ? last.first + last.blocks : 0;
  }

  /** For whatever a snapshot is made from. */
  change(
    facts: Partial<Pick<FileState, 'bytes' | 'handle' | 'hasEnded' | 'isDropped' | 'damage'>> = {},
  ): void {
    Object.assign(this, facts);
    const { readingId, handle, size, layout, withholdsOpenLine, probe } = this;
    this.snapshot =
      probe && !this.isDropped
        ? {
            readingId,
            handle,
            size,
            format: probe.format,
            layout,
            withholdsOpenLine,
            isAsciiSoFar: probe.awaitsNonAscii,
          }
        : undefined;
    if (this.isLeftEarly && this.damage?.code === BAD_END) this.damage = undefined;
    if (facts.hasEnded) this.probedBytes = -1;
    this.rules.document.touch(this);
  }

  setProbe(probe: Probe, isFinal: boolean): void {
    const { probe: old } = this;
    if (old && JSON.stringify(old.format) !== JSON.stringify(probe.format)) {
      const isAlike = agreeOnAscii(old.format, probe.format);
      // Nothing outside ASCII is counted while the encoding is open, so naming it changes no result.
      if (!isAlike || !old.awaitsNonAscii) this.forget(!isAlike || this.isWalked);
    }
    this.probe = probe;
    this.isProbeFinal = isFinal;
    if (probe.awaitsNonAscii) this.asciiUpTo = this.asciiProbe = undefined;
    this.change();
  }

  /** Reads the same bytes under the catalog's new options. */
  reread(): void {
    this.probe = this.asciiUpTo = this.asciiProbe = undefined;
    this.isProbeFinal = false;
    this.probedBytes = -1;
    this.forget(true);
    this.change();
  }

  private forget(alsoLines: boolean): void {
    this.readingId = nextId++;
    this.findings = {};
    this.segments = [];
    this.shapes = NO_SHAPES;
    this.timing = undefined;
    this.rules.document.contentId++;
    if (!alsoLines) return;
    this.index = new LineIndex();
    this.starts = new WalkedStarts();
  }
}

/** The lint keeps all but the catalog's own layer from this module. */
export const stateOf = (file: { readonly id: number }): FileState => file as FileState;
