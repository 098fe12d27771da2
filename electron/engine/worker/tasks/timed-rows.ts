import { withAccess } from '../block/access';
import { rowsOfBlock, type BlockRows } from '../block/block-rows';
import { readPlanned, type Planned } from './planned';

/** A block's rows, and its entries as `Stamps` numbers them. */
export interface TimedRows extends BlockRows {
  starts: Uint32Array;
  times: Float64Array;
  levels: Uint8Array;
  reaches: Float64Array;
}

export function timedRows({ rule, plans, ...subject }: Planned, checkCancelled: () => void): TimedRows[] {
  return withAccess(subject, checkCancelled, (access) =>
    Array.from(readPlanned(access, plans), ([block, plan]) => {
      const { shown, matches } = rowsOfBlock(block, plan, rule);
      const { stamps } = block;
      const end = stamps.count + 1;
      return {
        shown,
        matches,
        starts: stamps.starts.slice(0, end + 1),
        times: stamps.times.slice(0, end),
        levels: stamps.levels.slice(0, end),
        reaches: stamps.reaches(subject.times!.reading),
      };
    }),
  );
}
