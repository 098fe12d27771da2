import { isSameLine, type LineRef } from '../../shared/rows';
import type { Tab } from '../state/tab';
import { isAtRest } from '../state/tab-state';
import { rankOnceReached } from './lines';

/** So that the row can stand at the top, and is not pushed down by an end that has yet to move on. */
const ROWS_BELOW = 200;

/** Keeps the matches at the same place in the file while the filter is edited, unless they were at their start. */
export function keepPlaceInMatches(tab: Tab): void {
  const pane = tab.panes.matches;
  let anchor: { ref: LineRef; index: number } | undefined;
  /** While the pane has moved no more than this, the anchor stands, whatever a half-typed filter shows. */
  let keptAt = -1;
  const note = (): void => {
    const { first, rows, sorted } = pane.frame;
    if (rows.length === 0) return;
    const index = Math.max(
      0,
      rows.findIndex(({ row }) => isSameLine(row.ref, tab.state.current)),
    );
    anchor = first > 0 && !sorted ? { ref: rows[index]!.row.ref, index } : undefined;
    keptAt = -1;
  };
  const returnTo = async ({ ref, index }: NonNullable<typeof anchor>, viewId: number): Promise<void> => {
    const isWanted = (): boolean => pane.moves === keptAt && tab.state.matches?.viewId === viewId;
    const rank = await rankOnceReached(tab, ref, 'matches', isWanted);
    if (!rank) return;
    await tab.until(
      ({ matches, status }) =>
        !isWanted() || matches!.isFinal || isAtRest(status) || matches!.rows > rank.rowsBefore + ROWS_BELOW,
    );
    if (!isWanted()) return;
    keptAt++;
    pane.moveToLine((_, row) => ({ row: Math.max(0, row - index), offset: 0 }), {
      ref,
      row: rank.rowsBefore,
    });
  };
  pane.store.subscribe(() => pane.moves !== keptAt && note());
  tab.store.subscribe(({ matches, current, follows, sorting }, before) => {
    if (matches?.viewId === before.matches?.viewId) return void (current !== before.current && note());
    if (!matches || follows || sorting) anchor = undefined;
    keptAt = anchor ? pane.moves : -1;
    if (anchor) void returnTo(anchor, matches!.viewId);
  });
}
