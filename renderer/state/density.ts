/** Counts that are about even are drawn at this share of the room, so that a burst stands out and no wall is built. */
const EVEN_SHARE = 0.3;

/** The count that takes all the room. */
export function fullScaleOf(counts: number[]): number {
  const mean = counts.reduce((sum, count) => sum + count, 0) / counts.length;
  return Math.max(...counts, mean / EVEN_SHARE, Number.MIN_VALUE);
}
