import type { Findings } from '../../base/snapshot';
import { withAccess } from '../block/access';
import { HAS_NON_ASCII, SIGNATURE_BITS } from '../kernel/flags';
import { heap, kernel, Scratch } from '../kernel/kernel';
import { hidesText, HIDING_BITS } from '../remember/escapes';
import { readPlanned, type Planned } from './planned';

const table = new Scratch();
const symbols = new Scratch();

/**
 * The signatures of `count` blocks from `first`, as a row of bits for each bit of a signature. Blocks
 * that have no plan have no lines.
 */
export function sign(
  { plans, first, count, ...subject }: Planned & { first: number; count: number },
  checkCancelled: () => void,
): { bytes: Uint8Array; findings: Findings } {
  return withAccess(subject, checkCancelled, (access) => {
    const rowBytes = Math.ceil(count / 8);
    const plane = table.reserve((1 + rowBytes) * SIGNATURE_BITS);
    const rows = plane + SIGNATURE_BITS;
    const end = rows + rowBytes * SIGNATURE_BITS;
    heap.bytes.fill(0, plane, end);
    let column = 0;
    for (const [block, plan] of readPlanned(access, plans)) {
      const at = plan.block - first;
      if (at >> 3 !== column) kernel.spreadPlane(plane, rows + column, rowBytes);
      column = at >> 3;
      // A line that is streamed, or that an append can go on with, may contain anything. So may text
      // whose encoding is not known yet.
      const admitsAnything =
        block.longLine !== undefined ||
        block.isOpen ||
        (access.snapshot.isAsciiSoFar && (block.text().flags & HAS_NON_ASCII) !== 0);
      kernel.fillSignature(admitsAnything);
      if (!admitsAnything) {
        const text = block.text();
        if (hidesText(heap.bytes.subarray(text.start, text.end)))
          for (const bit of HIDING_BITS) heap.bytes[plane + bit]! |= 1 << (at & 7);
        const start = text.flags & HAS_NON_ASCII ? symbols.reserve(text.end - text.start) : text.start;
        kernel.sign(start, start === text.start ? text.end : kernel.toSymbols(text.start, text.end, start));
      }
      kernel.mergeSignature(plane, at & 7);
    }
    kernel.spreadPlane(plane, rows + column, rowBytes);
    return { bytes: new Uint8Array(heap.bytes.subarray(rows, end)), findings: access.findings };
  });
}
