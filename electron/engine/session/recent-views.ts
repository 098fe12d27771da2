import type { View } from '../view/view';
import type { Lease } from './shared';

/** Each costs four bytes a block. */
const KEPT_VIEWS = 16;

/** The results that are kept, so that Backspace needs no scan. */
export class RecentViews {
  private leases: Lease<View>[] = [];

  /** Takes the lease over. */
  keep(lease: Lease<View>): void {
    const kept = [lease, ...this.leases.filter(({ value }) => value !== lease.value)].slice(0, KEPT_VIEWS);
    for (const old of this.leases) if (!kept.includes(old)) old.release();
    this.leases = kept;
  }

  clear(): void {
    for (const lease of this.leases.splice(0)) lease.release();
  }
}
