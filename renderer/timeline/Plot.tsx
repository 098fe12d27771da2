import {
  useEffect,
  useState,
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
  type ReactNode,
} from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/react/shallow';
import { formatCount } from '../../shared/format';
import type { Timeline } from '../../shared/time/timeline';
import { goToTime, zoomOut, zoomTo } from '../actions/time';
import type { Tab } from '../state/tab';
import { describeStretch } from './axis';
import { BarsView } from './BarsView';
import { BANDS, countIn, total } from './levels';

/** A press that moves less than this is a click. */
const DRAG_PIXELS = 4;
const PAGE_BARS = 10;

/** The bar that is pointed at, and while several are being chosen, the one where that began. */
interface Cursor {
  at: number;
  from?: number;
  pressedAt?: number;
}

type ShareOf = (time: number) => number;

const percent = (share: number): string => `${100 * share}%`;

/** Where the rows on screen lie in time. */
function PlaceMark({ tab, shareOf }: { tab: Tab; shareOf: ShareOf }): ReactNode {
  const kind = useStore(tab.store, ({ matches }) => (matches?.count ? tab.pane.kind : 'lines'));
  const [first, last] = useStore(
    tab.panes[kind].store,
    useShallow(({ frame }) => {
      // Sorted rows come from all over the log.
      if (frame.sorted) return [];
      const times = frame.rows.flatMap(({ row }) => row.entry?.time ?? []).sort((a, b) => a - b);
      return [times[0], times.at(-1)];
    }),
  );
  if (first === undefined || last === undefined || shareOf(last) < 0 || shareOf(first) > 1) return null;
  const [from, to] = [Math.max(0, shareOf(first)), Math.min(1, shareOf(last))];
  return <div className="timeline-place" style={{ left: percent(from), width: percent(to - from) }} />;
}

function countsOf(
  { bars, hasMatches, isExact }: Timeline,
  first: number,
  last: number,
): [name: string, count: string, tone?: string][] {
  const chosen = bars.slice(first, last + 1);
  const spell = (count: number): string => (isExact || count === 0 ? '' : 'about ') + formatCount(count);
  const bands = BANDS.map(
    (band) => [band, total(chosen.map(({ levels }) => countIn(band, levels)))] as const,
  ).filter(([, count]) => count > 0);
  return [
    ['Entries', spell(total(chosen.map(({ levels }) => total(levels))))],
    ...(bands.length === 1 && bands[0]![0].tone === 'none' ? [] : bands).map(
      ([{ name, tone }, count]): [string, string, string] => [name, spell(count), tone],
    ),
    ...(hasMatches
      ? [['Matches', spell(total(chosen.map(({ matches }) => matches))), 'match'] as [string, string, string]]
      : []),
  ];
}

export function Plot({
  tab,
  timeline,
  width,
  height,
}: {
  tab: Tab;
  timeline: Timeline;
  width: number;
  height: number;
}): ReactElement {
  const { bars, clock } = timeline;
  const level = useStore(tab.store, ({ filter }) => filter.level);
  const [cursor, setCursor] = useState<Cursor>();
  const shareOf: ShareOf = (time) => (time - bars[0]!.start) / (bars.at(-1)!.end - bars[0]!.start);
  const clamp = (at: number): number => Math.min(Math.max(0, at), bars.length - 1);
  const [first, last] = [cursor?.at ?? 0, cursor?.from ?? cursor?.at ?? 0]
    .map(clamp)
    .sort((a, b) => a - b) as [number, number];
  const [from, to] = [Math.max(bars[first]!.start, timeline.from), Math.min(bars[last]!.end, timeline.to)];
  const stretch = describeStretch(bars[first]!.start, bars[last]!.end, bars[0]!.end - bars[0]!.start, clock);
  const counts = countsOf(timeline, first, last);

  const isDragging = cursor?.pressedAt !== undefined;
  useEffect(() => {
    if (!isDragging) return;
    const letGo = (event: globalThis.KeyboardEvent): void => {
      if (event.key !== 'Escape') return;
      event.stopPropagation();
      setCursor(undefined);
    };
    addEventListener('keydown', letGo, true);
    return () => removeEventListener('keydown', letGo, true);
  }, [isDragging]);

  const act = (isRange: boolean): void => {
    // Whole bars are rounder than the log's own ends, but must not reach out of the range that is being narrowed.
    const { since, until } = tab.state.filter;
    if (isRange) zoomTo(tab, since ? from : bars[first]!.start, until ? to : bars[last]!.end);
    else void goToTime(tab, from);
    setCursor(isRange ? undefined : { at: first });
  };
  const barAt = ({ clientX, currentTarget }: PointerEvent): number => {
    const share = (clientX - currentTarget.getBoundingClientRect().left) / width;
    return clamp(bars.findLastIndex(({ start }) => shareOf(start) <= share));
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const { key, shiftKey, altKey, ctrlKey, metaKey } = event;
    const at = clamp(cursor?.at ?? 0);
    const moved = {
      ArrowLeft: at - 1,
      ArrowRight: at + 1,
      PageUp: at - PAGE_BARS,
      PageDown: at + PAGE_BARS,
      Home: 0,
      End: bars.length,
    }[key];
    if (altKey || ctrlKey || metaKey || (moved === undefined && key !== 'Enter' && key !== 'Backspace'))
      return;
    event.preventDefault();
    if (moved !== undefined)
      setCursor({ at: clamp(moved), from: shiftKey ? (cursor?.from ?? at) : undefined });
    else if (key === 'Enter') act(cursor?.from !== undefined);
    else zoomOut(tab);
  };

  return (
    <div
      className="timeline-plot"
      role="slider"
      tabIndex={0}
      aria-label="Time"
      aria-description="Arrows move, with Shift they choose a range. Enter goes there or zooms in, and Backspace steps back out."
      aria-valuemin={0}
      aria-valuemax={bars.length - 1}
      aria-valuenow={clamp(cursor?.at ?? 0)}
      aria-valuetext={`${stretch}: ${counts.map(([name, count]) => `${name} ${count}`).join(', ')}`}
      onKeyDown={onKeyDown}
      onFocus={() => setCursor((known) => known ?? { at: 0 })}
      onBlur={() => setCursor(undefined)}
      // The keys stay with the filter or the rows.
      onMouseDown={(event) => event.preventDefault()}
      onPointerDown={(event) => {
        if (event.button !== 0) return;
        event.currentTarget.setPointerCapture(event.pointerId);
        setCursor({ at: barAt(event), from: barAt(event), pressedAt: event.clientX });
      }}
      onPointerMove={(event) =>
        setCursor(cursor?.pressedAt === undefined ? { at: barAt(event) } : { ...cursor, at: barAt(event) })
      }
      onPointerUp={({ clientX }) =>
        cursor?.pressedAt !== undefined && act(Math.abs(clientX - cursor.pressedAt) > DRAG_PIXELS)
      }
      onPointerLeave={() => setCursor(undefined)}
    >
      {cursor && (
        <div
          className={cursor.from === undefined ? 'timeline-cursor' : 'timeline-cursor is-range'}
          style={{ left: percent(shareOf(bars[first]!.start)), right: percent(1 - shareOf(bars[last]!.end)) }}
        />
      )}
      <BarsView timeline={timeline} width={width} height={height} level={level} />
      <PlaceMark tab={tab} shareOf={shareOf} />
      {cursor && (
        <div
          className="timeline-tip popover figures"
          role="tooltip"
          style={
            shareOf(from) < 0.6
              ? { left: percent(Math.max(0, shareOf(from))) }
              : { right: percent(Math.max(0, 1 - shareOf(to))) }
          }
        >
          <strong>{stretch}</strong>
          {counts.map(([name, count, tone]) => (
            <p key={name} data-tone={tone}>
              {name} <span>{count}</span>
            </p>
          ))}
        </div>
      )}
    </div>
  );
}
