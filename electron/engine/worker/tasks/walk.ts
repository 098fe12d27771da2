import { isAscii } from 'node:buffer';
import type { Findings } from '../../base/snapshot';
import { withAccess, type Subject } from '../block/access';
import { BlockReader } from '../block/block-reader';
import { ALL_ENTRIES } from '../block/entries';
import { heap } from '../kernel/kernel';

export interface WalkInput extends Subject {
  first: number;
  count: number;
  /** The offset of the first line that starts in or after block `first`. */
  firstStart: number;
  /** For entries whose lines have to be walked too: the first line of each block. */
  lineStarts?: Float64Array;
}

export interface Walked {
  /** The same for each block, and for the one after the last. */
  firstStarts: Float64Array;
  /** The block, from the first, whose last line has not ended yet. */
  openAt?: number;
  findings: Findings;
}

/** Goes from line to line, for framings in which a block cannot find its own first line. */
export function walk(
  { first, count, firstStart, ...subject }: WalkInput,
  checkCancelled: () => void,
): Walked {
  return withAccess(subject, checkCancelled, (access) => {
    const reader = new BlockReader(access);
    const walked: Walked = { firstStarts: new Float64Array(count + 1), findings: access.findings };
    let next = (walked.firstStarts[0] = firstStart);
    for (let at = 0; at < count; at++) {
      const block = reader.read({ block: first + at, firstStart: next, readThrough: first + count - 1 });
      if (access.snapshot.isAsciiSoFar)
        access.findings.nonAscii ||= !isAscii(heap.bytes.subarray(block.start, block.end));
      if (block.longLine) next = block.longLine.measure().end;
      else if (block.end > block.start) next = block.offsetOf(block.end);
      if (block.isOpen || block.longLine?.reachedOpenEnd) walked.openAt ??= at;
      walked.firstStarts[at + 1] = next;
    }
    return walked;
  });
}

/** The same for entries. Here each block's start is how many of its lines are carried over. */
export function walkEntries(
  { first, count, firstStart, lineStarts, ...subject }: WalkInput,
  checkCancelled: () => void,
): Walked {
  return withAccess(subject, checkCancelled, (access) => {
    const reader = new BlockReader(access);
    const walked: Walked = { firstStarts: new Float64Array(count + 1), findings: access.findings };
    walked.firstStarts[0] = firstStart;
    for (let at = 0; at < count; at++) {
      const block = reader.read({
        block: first + at,
        firstStart: lineStarts?.[at],
        carried: Math.max(0, walked.firstStarts[at]!),
        readThrough: first + count - 1,
      });
      const { carry, unsettledFrom, areLines } = block.entries;
      // Those who read it later are spared finding that out again.
      const isLast = (first + at + 1) * subject.snapshot.layout.blockBytes >= subject.snapshot.size;
      if (areLines && !block.isOpen && !isLast && walked.openAt === undefined)
        walked.firstStarts[at] = ALL_ENTRIES;
      else walked.firstStarts[at] = block.carried!;
      if (block.isOpen || unsettledFrom !== undefined) walked.openAt ??= at;
      walked.firstStarts[at + 1] = carry;
    }
    return walked;
  });
}
