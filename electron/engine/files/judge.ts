import type { FieldOptions } from '../../../shared/fields';
import { fromFault } from '../base/attempt';
import type { Evidence } from '../base/snapshot';
import type { Work } from '../threads/executor';
import type { Document } from './document';
import type { File } from './file';
import { stateOf, type FileRules, type FileState } from './file-state';
import type { Ledger } from './ledger';
import { Shape, shapeKeyOf, splitsAlike } from './shape';

/** Files to a task: enough that a folder of small files does not wait on messages. */
export const FILES_PER_TASK = 64;
/**
 * How long a prompt answer waits for more of a pipe. One that is fed from a file has filled any sample by the
 * first. Without the second, a stray byte would hold up a quiet log for days.
 */
const PATIENCE_MILLISECONDS = { strong: 300, weak: 4000, none: Infinity };
const KEPT_SHAPES = 16;

interface Verdict {
  reachedEnd: boolean;
  evidence?: Evidence;
}

/** Settles each file's reading: its encoding, its line end, and under some field options, its scheme. */
export class Judge {
  /** The answer does not wait for the end, so some evidence is enough for a pipe. Otherwise it is read as a file is. */
  isPrompt = false;

  constructor(
    private readonly rules: FileRules & { document: Document },
    private readonly ledger: Ledger,
  ) {}

  /** Probes those of the files that need it. One that cannot be read is marked so. */
  async probe(files: readonly File[], work: Work): Promise<void> {
    const waiting = files.filter((file) => file.needsProbe).map(stateOf);
    const tasks: Promise<void>[] = [];
    while (waiting.length > 0) tasks.push(this.probeBatch(waiting.splice(0, FILES_PER_TASK), work));
    await Promise.all(tasks);
  }

  /** The same for the files' fields. */
  async shape(files: readonly File[], options: FieldOptions, { executor, signal }: Work): Promise<void> {
    const key = shapeKeyOf(options);
    const waiting = files.filter((file) => needsShape(file, key)).map(stateOf);
    const inputs = waiting.map(({ path, snapshot }) => ({ snapshot: snapshot!, path, options }));
    const results = waiting.length > 0 ? await executor.run('shape', inputs, signal) : [];
    for (const [index, { value, fault }] of results.entries()) {
      const [file, { snapshot }] = [waiting[index]!, inputs[index]!];
      if (fault) await this.ledger.fault(file, snapshot.handle, fromFault(fault));
      else if (needsShape(file, key) && this.ledger.accepts(file, snapshot, value.findings, 0)) {
        const old = file.shapes.get(key);
        const shape = old && splitsAlike(old.scheme, value.scheme) ? old : new Shape(value.scheme);
        shape.scheme = value.scheme;
        shape.provisionalAt = this.isFinal(file, value, snapshot === file.snapshot) ? undefined : snapshot;
        file.shapes = new Map([...file.shapes].filter(([other]) => other !== key).slice(1 - KEPT_SHAPES)).set(
          key,
          shape,
        );
        this.rules.document.touch(file);
      }
    }
  }

  private async probeBatch(files: FileState[], { executor, signal }: Work): Promise<void> {
    const { read: options, isStrict, document } = this.rules;
    const inputs = files.map(({ handle, bytes, asciiUpTo, asciiProbe: earlier }) => ({
      handle,
      bytes,
      options,
      asciiUpTo,
      earlier,
    }));
    const results = await executor.run('probe', inputs, signal);
    for (const [index, { value, fault }] of results.entries()) {
      const [file, { handle, bytes, asciiUpTo }] = [files[index]!, inputs[index]!];
      // Another scan may have learnt more meanwhile.
      const isOvertaken = !file.needsProbe || asciiUpTo !== file.asciiUpTo || bytes < file.probedBytes;
      if (isOvertaken || options !== this.rules.read) continue;
      if (fault) {
        await this.ledger.fault(file, handle, fromFault(fault));
        continue;
      }
      const isFinal = this.isFinal(file, value, bytes === file.bytes);
      file.probedBytes = bytes;
      if (isFinal || !isStrict) file.setProbe(value, isFinal);
      else document.touch(file);
    }
  }

  /** Whether a verdict is to stand, whatever comes. `sawAll` is false if the file has changed since it was sampled. */
  private isFinal(file: FileState, { reachedEnd, evidence = 'weak' }: Verdict, sawAll: boolean): boolean {
    if (!this.rules.isStrict) return !reachedEnd;
    const waited = performance.now() - (file.undecidedSince ?? Infinity);
    const isEnough =
      file.kind === 'plain'
        ? evidence !== 'none'
        : file.kind === 'stream' && this.isPrompt && waited >= PATIENCE_MILLISECONDS[evidence];
    const isFinal = !reachedEnd || (file.withholdsOpenLine ? isEnough : sawAll);
    file.isReadOnAGuess ||= reachedEnd && file.isGrowing && isEnough && evidence === 'weak';
    if (isFinal) file.undecidedSince = undefined;
    else if (file.undecidedSince === undefined && file.bytes > 0) this.judgeAgainLater(file);
    return isFinal;
  }

  private judgeAgainLater(file: FileState): void {
    file.undecidedSince = performance.now();
    if (!this.isPrompt || file.kind !== 'stream') return;
    const judgeAgain = (): void => {
      file.probedBytes = -1;
      file.change();
      this.rules.document.announceChange();
    };
    // A timer may fire a little early.
    for (const evidence of ['strong', 'weak'] as const)
      setTimeout(judgeAgain, PATIENCE_MILLISECONDS[evidence] + 5).unref();
  }
}

export function needsShape(file: File, key: string): boolean {
  const shape = file.shapes.get(key);
  const isReadable = file.snapshot !== undefined && !file.needsProbe && !isUndecided(file);
  return (
    isReadable &&
    !file.failure &&
    !file.isSkipped &&
    (!shape || (shape.provisionalAt ?? file.snapshot) !== file.snapshot)
  );
}

/** Whether a strict catalog is waiting for more of a file, to tell its text or with `shapeKey`, its fields. */
export function isUndecided(file: File, shapeKey?: string): boolean {
  return file.rules.isStrict && !isReadingFinal(file, shapeKey);
}

export function isReadingFinal(file: File, shapeKey?: string): boolean {
  if (shapeKey === undefined || !file.isProbeFinal || file.isSkipped) return file.isProbeFinal;
  const shape = file.shapes.get(shapeKey);
  return shape !== undefined && !shape.provisionalAt;
}
