import { setTimeout as sleep } from 'node:timers/promises';
import type { LineRef, Rank, RowRef } from '../../../shared/rows';

/** While a count goes on, every row keeps changing. */
const REST_MILLISECONDS = 100;

/** The rows of some lines in a merged view, which takes reading to find. What is given may be a moment old. */
export class KnownRows {
  private rows: RowRef[] = [];
  private askedFor = '';
  private askedCount = 0;
  private isAsking = false;

  constructor(private readonly onChange: () => void) {}

  /** `version` changes when the rows may have. */
  of(
    refs: LineRef[],
    version: string,
    ranksOf: (refs: LineRef[]) => Promise<(Rank | undefined)[]>,
  ): RowRef[] {
    const wish = JSON.stringify([version, refs]);
    // The user is waiting for a line that is new among them.
    const mayAsk = !this.isAsking || refs.length > this.askedCount;
    if (refs.length > 0 && wish !== this.askedFor && mayAsk) void this.ask(wish, refs, ranksOf);
    const wanted = new Set(refs.map(({ fileId, line }) => `${fileId} ${line}`));
    return this.rows.filter(({ ref }) => wanted.has(`${ref.fileId} ${ref.line}`));
  }

  private async ask(
    wish: string,
    refs: LineRef[],
    ranksOf: (refs: LineRef[]) => Promise<(Rank | undefined)[]>,
  ): Promise<void> {
    [this.askedFor, this.askedCount, this.isAsking] = [wish, refs.length, true];
    const ranks = await ranksOf(refs).catch(() => undefined);
    if (wish !== this.askedFor) return;
    if (ranks) this.rows = refs.flatMap((ref, at) => (ranks[at] ? { ref, row: ranks[at].rowsBefore } : []));
    this.onChange();
    await sleep(REST_MILLISECONDS, undefined, { ref: false });
    if (wish !== this.askedFor) return;
    this.isAsking = false;
    this.onChange();
  }
}
