import type { Snapshot } from '../base/snapshot';
import type { File } from '../files/file';
import { Keeper, type KeeperThread } from '../threads/keeper';
import type { Extent } from '../worker/block/select';
import type { PackedTally } from '../worker/kernel/groups';
import { CANDIDATE } from '../worker/summary/firsts';
import type { FileResult } from './file-result';

interface UniqueView {
  resultIn(file: File): FileResult | undefined;
  isCaughtUpIn(file: File): boolean;
}

/** Which lines are the first of their value. That depends on all that comes before them, in every file. */
export class Uniqueness {
  private keeper?: Keeper;
  /** The files whose lines have been offered, in order. */
  private readonly offered: { file: File; result: FileResult; firstBlock: number }[] = [];

  /** False once anything has changed but the end of the last file offered, or a file after it. */
  isValidFor(files: readonly File[], view: UniqueView): boolean {
    let next = 0;
    for (const file of files) {
      const offered = this.offered[next];
      if (!offered) break;
      if (offered.file === file && offered.result !== view.resultIn(file)) return false;
      if (offered.file === file) next++;
      if (next < this.offered.length && !view.isCaughtUpIn(file)) return false;
    }
    return next === this.offered.length;
  }

  /** The chosen lines of each block that has any. */
  async choose(
    file: File,
    result: FileResult,
    snapshot: Snapshot,
    candidates: PackedTally,
    startThread: () => KeeperThread,
  ): Promise<Map<number, Extent[]>> {
    const isNew = !this.keeper;
    const keeper = (this.keeper ??= new Keeper(startThread()));
    const last = this.offered.at(-1);
    if (last?.file !== file)
      this.offered.push({
        file,
        result,
        firstBlock: last ? last.firstBlock + last.file.blocks + 1 : 0,
      });
    const [, numbers] = await Promise.all([
      isNew && keeper.run('startFirsts', {}),
      keeper.run('chooseFirsts', {
        candidates,
        firstBlock: this.offered.at(-1)!.firstBlock,
        epoch: `${snapshot.size} ${snapshot.withholdsOpenLine}`,
      }),
    ]);
    const chosen = new Map<number, Extent[]>();
    for (let at = 0; at < numbers.length; at += CANDIDATE.width) {
      const extent: Extent = [numbers[at + CANDIDATE.first]!, numbers[at + CANDIDATE.last]!];
      if (!chosen.get(numbers[at + CANDIDATE.block]!)?.push(extent))
        chosen.set(numbers[at + CANDIDATE.block]!, [extent]);
    }
    return chosen;
  }

  dispose(): void {
    this.keeper?.dispose();
  }
}
