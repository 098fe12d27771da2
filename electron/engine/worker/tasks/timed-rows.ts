import type { BlockRows } from '../block/block-rows';
import { rowsOfPlanned, type Planned } from './planned';

/** A block's rows, and its entries as `Stamps` numbers them. */
export interface TimedRows extends BlockRows {
  starts: Uint32Array;
  times: Float64Array;
  levels: Uint8Array;
  reaches: Float64Array;
}

export function timedRows(planned: Planned, checkCancelled: () => void): TimedRows[] {
  return rowsOfPlanned(planned, checkCancelled, ({ stamps }) => ({
    starts: stamps.starts.slice(0, stamps.count + 2),
    times: stamps.times.slice(0, stamps.count + 1),
    levels: stamps.levels.slice(0, stamps.count + 1),
    reaches: stamps.reaches(planned.times!.reading),
  }));
}
