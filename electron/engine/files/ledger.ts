import { setTimeout as sleep } from 'node:timers/promises';
import { CHANGED, codeOf, errorWithCode, FileError, isCancellation } from '../base/errors';
import { RunawayError } from '../base/runaway';
import { isStale, type Findings, type Handle, type Snapshot } from '../base/snapshot';
import type { Work } from '../threads/executor';
import type { Segment } from '../worker/remember/segment';
import type { IndexCounts } from '../worker/tasks/count';
import type { TaskInput, TaskOutput } from '../worker/tasks/tasks';
import type { Batch } from './coverage';
import type { File } from './file';
import { stateOf, type FileRules, type FileState } from './file-state';
import type { Shape } from './shape';

const WALKED_BLOCKS_PER_TASK = 256;
/** A share may give a size for a while that its reads do not bear out. Trying again must not become a busy loop. */
const DOUBT_MILLISECONDS = 100;

/** The catalog's side of a read that has failed. */
export interface Recovery {
  /** Brings the catalog in line with the disk. With `doubted`, reads that file again from its start. */
  refresh(doubted?: File): Promise<void>;
}

/** Tasks that read blocks that have been counted. */
type Revisit =
  | 'rows'
  | 'blockRows'
  | 'firstMark'
  | 'detail'
  | 'render'
  | 'renderPiece'
  | 'byteRange'
  | 'occurrences'
  | 'timedRows'
  | 'countTimes'
  | 'countTemplates'
  | 'templateOfLine'
  | 'summarise'
  | 'sortRows'
  | 'rankRows'
  | 'sign';

/** The one way in which what tasks learn enters a file. What was learnt under a stale snapshot is turned away. */
export class Ledger {
  constructor(
    private readonly rules: FileRules,
    private readonly recovery: Recovery,
  ) {}

  /**
   * Whether a task's result stands. `from` is the offset at which it began to read, before which all has been
   * read already.
   */
  accepts(file: File, snapshot: Snapshot, findings: Findings, from: number): boolean {
    const state = stateOf(file);
    if (isStale(snapshot, file.snapshot) || file.isSpent) return false;
    if (!snapshot.isAsciiSoFar || !findings.nonAscii) {
      this.note(state, findings);
      return true;
    }
    if (file.probe!.awaitsNonAscii && file.asciiUpTo === undefined) {
      state.asciiUpTo = Math.max(0, from - 1);
      state.asciiProbe = file.isProbeFinal ? file.probe : undefined;
      state.isProbeFinal = false;
      state.probedBytes = -1;
      this.rules.document.touch(file);
    }
    return false;
  }

  addToIndex(file: File, batch: Batch, counts: IndexCounts): void {
    stateOf(file).index.add(batch, counts);
    this.rules.document.touch(file);
  }

  setSegments(file: File, segments: readonly Segment[]): void {
    stateOf(file).segments = segments;
    this.rules.document.touch(file);
  }

  /**
   * Finds the first line of each block before `end`, or with a shape, the lines that each carries over. Returns
   * whether it got that far. One task at a time, since each needs the one before.
   */
  async walk(
    file: File,
    snapshot: Snapshot,
    end: number,
    shape: Shape | undefined,
    { executor, signal }: Work,
  ): Promise<boolean> {
    const { blockBytes } = snapshot.layout;
    const starts = shape?.carried ?? stateOf(file).starts;
    for (
      let first = starts.coverage.resumeAt(snapshot);
      first < end;
      first = starts.coverage.resumeAt(snapshot)
    ) {
      const count = Math.min(WALKED_BLOCKS_PER_TASK, end - first);
      const firstStart = starts.offsets.get(first);
      const lineStarts = shape && file.isWalked ? file.starts.offsets.copy(first, count) : undefined;
      const input = { snapshot, entryRule: shape?.entryRule, first, count, firstStart, lineStarts };
      const walked = await executor
        .run(shape ? 'walkEntries' : 'walk', input, signal)
        .catch((error: unknown) => this.fault(file, snapshot.handle, error));
      if (!walked || !this.accepts(file, snapshot, walked.findings, first * blockBytes)) return false;
      const stable = Math.min(walked.openAt ?? count, Math.ceil(snapshot.size / blockBytes) - 1 - first);
      const accepted = starts.coverage.accept({ first, count, stable, snapshot });
      if (accepted > 0) starts.offsets.write(first, walked.firstStarts.subarray(0, accepted + 1));
      if (accepted < count) return false;
      if (firstStart < snapshot.size) starts.endsOpen = walked.openAt !== undefined;
    }
    return true;
  }

  /** Runs a task on counted blocks. Throws a `FileError`, with the code `CHANGED` if they are no longer the file's. */
  async read<Name extends Revisit>(
    file: File,
    name: Name,
    input: TaskInput<Name>,
    { executor, signal }: Work,
  ): Promise<TaskOutput<Name>> {
    const { snapshot } = input;
    try {
      const output = await executor.run(name, input, signal);
      if (!isStale(snapshot, file.snapshot)) {
        const { findings = {} } = (output ?? {}) as { findings?: Findings };
        // The last character of a growing file may be half written.
        const isSure = !snapshot.isAsciiSoFar && !file.isGrowing;
        this.note(stateOf(file), { ...findings, undecodable: findings.undecodable && isSure });
        return output;
      }
    } catch (error) {
      if (!(await this.isExplained(file, snapshot.handle, error))) throw new FileError(file.path, error);
      if (!isStale(snapshot, file.snapshot))
        return this.read(
          file,
          name,
          { ...input, snapshot: { ...snapshot, handle: file.handle } },
          { executor, signal },
        );
    }
    throw new FileError(file.path, errorWithCode(CHANGED));
  }

  /** A read has failed. Unless a change to the file explains that, reading it stops. */
  async fault(file: File, handle: Handle, error: unknown): Promise<undefined> {
    if (!(await this.isExplained(file, handle, error)) && !file.isSpent)
      this.fail(file, new FileError(file.path, error));
  }

  fail(file: File, failure: FileError): void {
    stateOf(file).failure ??= failure;
    this.rules.document.touch(file);
  }

  /** Whether the file has been renamed, cut or replaced under the read. What is no trouble of the file's is thrown on. */
  private async isExplained(file: File, handle: Handle, error: unknown): Promise<boolean> {
    if (isCancellation(error) || error instanceof RunawayError) throw error;
    const hasMoved = (): boolean => file.isDropped || file.handle !== handle;
    const isOnDisk = file.kind === 'plain' || 'path' in handle;
    if (hasMoved() || !this.rules.isWatched || !isOnDisk) return hasMoved();
    await this.recovery.refresh();
    if (!hasMoved() && codeOf(error) === CHANGED && !file.isGone && file.kind === 'plain') {
      await sleep(DOUBT_MILLISECONDS);
      await this.recovery.refresh(file);
    }
    return hasMoved();
  }

  private note(
    file: FileState,
    { undecodable, limited, ambiguous, ambiguousDate, otherFields }: Findings,
  ): void {
    if (!undecodable && !limited && !ambiguous && !ambiguousDate && !otherFields) return;
    const { findings } = file;
    findings.ambiguous ??= ambiguous;
    findings.ambiguousDate ??= ambiguousDate;
    findings.otherFields ??= otherFields;
    findings.undecodable ||= undecodable;
    findings.limited ||= limited;
    this.rules.document.touch(file);
  }
}
