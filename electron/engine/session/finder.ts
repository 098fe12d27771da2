import { UserError } from '../../../shared/errors';
import type { Notice } from '../../../shared/status';
import { filterToFind, type FilterSpec, type FindSpec } from '../../../shared/view-spec';
import { fieldNoticesOf } from '../view/field-notices';
import { misfitNoticesOf } from '../view/misfit-notices';
import type { View } from '../view/view';
import { RecentViews } from './recent-views';
import type { Lease } from './shared';
import type { Workshop } from './workshop';

/** The view of what Find looks for, among the rows of the filter or in all the lines. */
export class Finder {
  /** Ends what was asked of a view that is left. */
  lifetime = new AbortController();
  private spec?: FindSpec;
  private lease?: Lease<View>;
  private readonly recent = new RecentViews();

  constructor(private readonly workshop: Workshop) {}

  get view(): View | undefined {
    return this.lease?.value;
  }

  /** With no spec, nothing is looked for. Throws a `UserError` for a bad query, and then changes nothing. */
  find(spec: FindSpec | undefined, filter: FilterSpec, matches?: View): void {
    const within = spec?.isEverywhere ? undefined : matches;
    // A table's rows are records where the filter reads it by fields, unless they have context.
    const asRecords = within
      ? (within.fields && within.before + within.after === 0) || undefined
      : filter.asRecords;
    const use = (): Lease<View> =>
      this.workshop.view({ ...filterToFind(spec!, filter), asRecords }, { within });
    const lease = spec && use();
    const { view: before } = this;
    if (!lease || within !== before?.within) this.recent.clear();
    if (lease && !lease.value.time?.isRelative) this.recent.keep(use());
    this.lease?.release();
    this.spec = spec;
    this.lease = lease?.value.hasConditions ? lease : void lease?.release();
    if (this.view === before) return;
    this.lifetime.abort();
    this.lifetime = new AbortController();
  }

  /** For another filter, in whose mode the same text may be no query. */
  follow(filter: FilterSpec, matches?: View): void {
    const { spec } = this;
    try {
      this.find(spec, filter, matches);
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.find(undefined, filter);
      this.spec = spec;
    }
  }
}

/** What its field terms could not use. Among a filter's rows, the count of that would be of other lines too. */
export function noticesOfFind(found: View): Notice[] {
  const misfits = misfitNoticesOf(found);
  const message = 'Find has passed over lines or values that its field terms cannot use';
  return [
    ...fieldNoticesOf(found, undefined, 1).filter(({ kind }) => kind === 'field'),
    ...(found.within ? misfits.slice(0, 1).map((notice) => ({ ...notice, message })) : misfits),
  ].map((notice) => ({ ...notice, topic: notice.topic && `find ${notice.topic}` }));
}
