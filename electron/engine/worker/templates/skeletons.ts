import { CELL_BYTES } from '../kernel/field-codes';
import { Groups } from '../kernel/groups';
import { kernel, Scratch } from '../kernel/kernel';
import { SKELETON_BYTES, SKELETON_SLACK, SKELETON_STEP } from '../kernel/skeleton-codes';

/** The texts that some entries' templates come from, as cells in the kernel's memory. */
export interface Sources {
  count: number;
  cells: number;
  /** A byte for each, which says whether it is a line or a record's message. */
  leads: number;
  mayHaveLines: boolean;
}

const scratch = new Scratch();

/** The distinct skeletons that have been met, numbered from 0. */
export class Skeletons extends Groups {
  /** Returns the address of each source's number (i32), valid until the next are numbered. */
  number({ count, cells, leads, mayHaveLines }: Sources): number {
    const bytes =
      Math.min(kernel.lengthOfCells(cells, count), count * (SKELETON_BYTES + 1)) + SKELETON_STEP * count;
    const numbers = scratch.reserve((4 + CELL_BYTES) * count + bytes + SKELETON_SLACK);
    const written = numbers + 4 * count;
    kernel.maskCells(cells, leads, count, mayHaveLines, written, written + CELL_BYTES * count);
    this.add(count, bytes, (table) => kernel.numberCells(table, written, count, numbers));
    return numbers;
  }

  textOf(number: number): string {
    const { bytes, start, end } = this.spanOf(number);
    let last = end;
    while (bytes[last - 1] === 0) last--;
    return bytes.toString('utf8', start, last);
  }

  hashOf(number: number): number {
    const { bytes, start, end } = this.spanOf(number);
    let hash = 0;
    for (let at = start; at < end; at++) hash = Math.imul(hash ^ bytes[at]!, 0x01000193);
    hash = Math.imul(hash ^ (hash >>> 15), 0x85ebca6b);
    return (hash ^ (hash >>> 13)) >>> 0;
  }
}
