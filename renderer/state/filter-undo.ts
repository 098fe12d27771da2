import type { FilterSpec } from '../../shared/view-spec';

const KEPT_STEPS = 200;
/** Keys that follow each other more closely than this are one step, up to the end of a term. */
const PAUSE_MILLISECONDS = 1000;

/** How the files are split, ordered and shown is no part of what is being looked for. */
export function shownAs({ fields, asRecords, merge }: FilterSpec, filter: FilterSpec): FilterSpec {
  return { ...filter, fields, asRecords, merge };
}

/** The filters that a tab has had, whether they were typed or clicked together. */
export class FilterUndo {
  private readonly earlier: FilterSpec[] = [];
  private readonly later: FilterSpec[] = [];
  private typedAt = -Infinity;

  note(before: FilterSpec, after: FilterSpec, isTyped: boolean): void {
    if (JSON.stringify(shownAs(after, before)) === JSON.stringify(shownAs(after, after))) return;
    const startsTerm = after.query === `${before.query} `;
    const isOneKey = Math.abs(after.query.length - before.query.length) === 1;
    const goesOn =
      isTyped && isOneKey && !startsTerm && performance.now() - this.typedAt < PAUSE_MILLISECONDS;
    this.typedAt = isTyped ? performance.now() : -Infinity;
    this.later.length = 0;
    if (!goesOn && this.earlier.push(before) > KEPT_STEPS) this.earlier.shift();
  }

  /** -1 undoes, and 1 redoes. Nothing if there is no such step. */
  step(present: FilterSpec, step: 1 | -1): FilterSpec | undefined {
    const [from, to] = step < 0 ? [this.earlier, this.later] : [this.later, this.earlier];
    const filter = from.pop();
    this.typedAt = -Infinity;
    if (filter) to.push(present);
    return filter && shownAs(present, filter);
  }
}
