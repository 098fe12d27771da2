import type { FieldOptions } from '../../../shared/fields';
import type { Snapshot } from '../base/snapshot';
import { entryRuleOf, type EntryRule } from '../worker/block/entry-rule';
import type { Scheme } from '../worker/fields/scheme';
import { WalkedStarts } from './line-index';

/** How one file is split into fields under one set of options. */
export class Shape {
  readonly entryRule?: EntryRule;
  /** With an entry rule: how many lines each block carries over from the one before. */
  readonly carried = new WalkedStarts();
  /** Set while more bytes may change the scheme: what it was judged by. */
  provisionalAt?: Snapshot;

  constructor(public scheme: Scheme) {
    this.entryRule = entryRuleOf(scheme);
    if (this.entryRule) this.carried.offsets.set(0, this.entryRule.leadingLines);
  }
}

/** Names a shape among those of a file. */
export function shapeKeyOf({ format, delimiter, header, pattern, decimal }: FieldOptions): string {
  return JSON.stringify([format, delimiter, header, pattern, decimal]);
}

/** Outside a table or a pattern, the names are only those that have been met, and change no result. Nor do doubts. */
export function splitsAlike(a: Scheme, b: Scheme): boolean {
  const essence = ({ names, ...rest }: Scheme): string =>
    JSON.stringify([
      { ...rest, doubts: undefined },
      (rest.kind === 'table' || rest.kind === 'pattern') && names,
    ]);
  return essence(a) === essence(b);
}
