import type { File } from '../files/file';
import type { Slice } from '../worker/tasks/count';
import type { FileResult } from './file-result';

/** A slice, with what is needed to file its counts. */
export interface Cut {
  file: File;
  slice: Slice;
  /** Where its counts belong. A view replaces this when it has to start again. */
  result?: FileResult;
  /** The blocks that will really be read. */
  reads: number;
  /** Blocks that match whole, and so are not read. */
  whole?: number[];
  /** An append could change the times or the last entry from this block on. */
  stableTo?: number;
}
