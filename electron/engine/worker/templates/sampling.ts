// A log may have more skeletons than can be kept. Those that are kept must not depend on which came first, so each has a
// rank that goes by its hash, and on a second reading also by how many entries the first counted under that hash.

export const WEIGHTS = 2 ** 18;
/** Keeps a rank exact as a double. */
export const MOST_WEIGHT = 2 ** 20;

export interface Sampling {
  /** Only skeletons of a lower rank are kept. */
  cutoff: number;
  weights?: Uint32Array;
}

export function rankOf(hash: number, { weights }: Sampling): number {
  return hash - 2 ** 32 * (weights?.[hash % WEIGHTS] ?? 0);
}
