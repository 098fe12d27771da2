import { memo, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/shallow';
import { MAP_BINS } from '../../shared/limits';
import { fullScaleOf } from '../state/density';
import type { PaneKind } from '../state/pane';
import type { Tab } from '../state/tab';
import type { Lanes } from './lanes';

const WIDTH = 17;
/** A lone match has to be seen, and among many one need not be. */
const SHORTEST = { sparse: 5, dense: 1.5 };

/** A line for each share that has any, as long as they are many. `direction` is -1 to draw from the right edge. */
function pathOf(bins: number[], room: number, direction: 1 | -1): string {
  const full = fullScaleOf(bins);
  const shortest = SHORTEST[bins.filter(Boolean).length < MAP_BINS / 4 ? 'sparse' : 'dense'];
  const lengthOf = (count: number): string =>
    (direction * Math.max(shortest, (room * count) / full)).toFixed(1);
  return bins
    .map((count, bin) => (count > 0 ? `M${direction > 0 ? 0 : WIDTH} ${bin + 0.5}h${lengthOf(count)}` : ''))
    .join('');
}

export const MatchMap = memo(function MatchMap({
  tab,
  kind,
  matches,
  found,
}: Lanes & { tab: Tab; kind: PaneKind }): ReactElement {
  const bookmarks = useStore(
    tab.store,
    useShallow(({ status }) =>
      (kind === 'lines' ? status.bookmarks : []).map(({ row }) =>
        Math.floor((row * MAP_BINS) / status.lineCount),
      ),
    ),
  );
  const room = matches.length > 0 && found.length > 0 ? WIDTH / 2 : WIDTH - 2;
  return (
    <svg
      className="match-map"
      viewBox={`0 -1 ${WIDTH} ${MAP_BINS + 2}`}
      preserveAspectRatio="none"
      aria-hidden
    >
      <path className="matches" d={pathOf(matches, room, 1)} />
      <path className="found" d={pathOf(found, room, -1)} />
      <path className="bookmarks" d={bookmarks.map((bin) => `M0 ${bin + 0.5}h${WIDTH}`).join('')} />
    </svg>
  );
});
