import { UserError } from '../../../shared/errors';

/** A regular expression that takes too long on one line. */
export interface Runaway {
  /** Such as "the regular expression /a/". */
  culprit: string;
  readingId: number;
  block: number;
  /** The line's place in the block; -1 for the last. */
  ordinal: number;
  /** Of the block, where the task knew it. */
  firstLine?: number;
}

/** `line` counts from 0. */
export function describeRunaway({ culprit }: Runaway, line?: number): string {
  return (
    `${culprit} takes too long on ${line === undefined ? 'a line' : `line ${line + 1}`}: it backtracks through ` +
    'too many ways to match. Avoid repeats that nest or overlap, as in (a+)+ or .*.*'
  );
}

export class RunawayError extends UserError {
  constructor(readonly runaway: Runaway) {
    super(describeRunaway(runaway));
  }
}
