import type { Snapshot } from '../../base/snapshot';
import type { Scheme } from '../fields/scheme';
import type { MisfitCause } from '../../base/misfit';

/** The lines of one block that field terms have met and could not use. A line may be met more than once. */
export class MetMisfits {
  /** By their terminators; and those that were tried as text, by their place in the block. */
  readonly met = new Map<MisfitCause, { ends: number[]; ordinals: number[] }>();
  /** The line that is being tried as text. */
  ordinal = 0;
  /** Some lines were passed over, since they could not match. */
  mayBeMore = false;

  constructor(
    /** Then none are. */
    readonly areAllWanted: boolean,
  ) {}

  addLine(cause: MisfitCause, terminatorAt: number): void {
    this.of(cause).ends.push(terminatorAt);
  }

  addEntry(cause: MisfitCause): void {
    this.of(cause).ordinals.push(this.ordinal);
  }

  private of(cause: MisfitCause): { ends: number[]; ordinals: number[] } {
    return this.met.get(cause) ?? this.met.set(cause, { ends: [], ordinals: [] }).get(cause)!;
  }
}

const FULLY_SPLIT_BLOCKS = { byKernel: 1024, byPattern: 16 };

/** In a larger file, a field term splits only the lines that have its value's text. */
export function isFullySplit({ size, layout }: Snapshot, { kind }: Scheme): boolean {
  return size <= FULLY_SPLIT_BLOCKS[kind === 'pattern' ? 'byPattern' : 'byKernel'] * layout.blockBytes;
}
