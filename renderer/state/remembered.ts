import type { RememberedStatus } from '../../shared/status';

/** A growing file is always a little ahead of its index. */
export const isWhole = ({ share, isBuilding }: RememberedStatus): boolean => !isBuilding && share >= 0.99;

export function describeRemembered(remembered: RememberedStatus): string {
  if (isWhole(remembered)) return 'Index remembered';
  const percent = Math.floor(100 * remembered.share);
  return percent > 0 ? `Index ${percent}% remembered` : 'Remember the index…';
}
