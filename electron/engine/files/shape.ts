import type { Evidence } from '../base/snapshot';
import { entryRuleOf, type EntryRule } from '../worker/block/entry-rule';
import type { Scheme } from '../worker/fields/scheme';
import { LineStarts } from './line-index';

/** How one file is split into fields under one set of options. */
export class Shape {
  /** With an entry rule: how many lines each block carries over from the one before. */
  readonly carried = new LineStarts();
  readonly entryRule?: EntryRule;
  evidence?: Evidence;

  constructor(
    readonly scheme: Scheme,
    readonly readingId: number,
    /** The scheme rests on all that the file had at this version, so more bytes may change it. */
    public provisionalAt?: number,
  ) {
    this.entryRule = entryRuleOf(scheme);
    if (this.entryRule) this.carried.offsets.set(0, this.entryRule.leadingLines);
  }
}
