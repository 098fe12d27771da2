import type { File } from '../files/file';
import { Keeper, type KeeperThread } from '../threads/keeper';
import type { Extent } from '../worker/block/select';
import { CANDIDATE } from '../worker/summary/firsts';
import type { PackedTally } from '../worker/summary/tally';
import type { FileResult } from './file-result';

/** Which lines are the first of their value. That depends on all that comes before them, in every file. */
export class Uniqueness {
  private keeper?: Keeper;
  /** The parts whose lines have been offered, in order, and how each was then. */
  private offered: { file: File; result: FileResult; version: number; firstBlock: number }[] = [];

  /** False once anything has changed but the end of the last part offered. */
  isValidFor(files: File[], resultIn: (file: File) => FileResult): boolean {
    const { offered } = this;
    let next = 0;
    for (const file of files) {
      const seen = offered[next];
      if (!seen) break;
      if (seen.file !== file && (file.size === 0 || file.failure || resultIn(file).isRefused)) continue;
      if (
        seen.file !== file ||
        seen.result !== resultIn(file) ||
        (seen.version !== file.version && next < offered.length - 1)
      )
        return false;
      next++;
    }
    return next === offered.length;
  }

  /** The chosen lines of each block that has any. */
  async choose(
    file: File,
    result: FileResult,
    version: number,
    candidates: PackedTally,
    startThread: () => KeeperThread,
  ): Promise<Map<number, Extent[]>> {
    const isNew = !this.keeper;
    const keeper = (this.keeper ??= new Keeper(startThread()));
    const last = this.offered.at(-1);
    if (last?.file === file) last.version = version;
    else
      this.offered.push({
        file,
        result,
        version,
        firstBlock: last ? last.firstBlock + last.file.blocks + 1 : 0,
      });
    const [, numbers] = await Promise.all([
      isNew && keeper.run('startFirsts', {}),
      keeper.run('chooseFirsts', {
        candidates,
        firstBlock: this.offered.at(-1)!.firstBlock,
        epoch: String(version),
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
