import './timeline.css';
import { ChevronUp, ZoomOut } from 'lucide-react';
import { useLayoutEffect, useMemo, useRef, useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { plural } from '../../shared/format';
import { LEVELS } from '../../shared/time/levels';
import { MAX_BARS, type Timeline } from '../../shared/time/timeline';
import { CommandButton } from '../commands/CommandButton';
import { useAnswer, type Question } from '../hooks/use-answer';
import type { Tab } from '../state/tab';
import { LevelButtons } from './LevelButtons';
import { total } from './levels';
import { Plot } from './Plot';
import { RangeBox } from './RangeBox';

const BAR_PIXELS = 7;

function timelineIn(bars: number): Question<Timeline> {
  let last: Timeline | undefined;
  return {
    stamp: ({ status, matches }) => [
      status.time,
      status.contentId,
      matches?.viewId,
      matches?.count,
      matches?.isFinal,
    ],
    // One that is overtaken by the next key press leaves the last in view.
    ask: async ({ id: tabId }) =>
      (last = (await window.trawl.request('timeline', { tabId, bars })).answer ?? last),
    delay: 150,
  };
}

export function TimelineView({ tab }: { tab: Tab }): ReactElement {
  const room = useRef<HTMLDivElement>(null);
  const [{ width, height }, setSize] = useState({ width: 0, height: 0 });
  useLayoutEffect(() => {
    const observer = new ResizeObserver(([entry]) =>
      setSize({ width: Math.floor(entry!.contentRect.width), height: entry!.contentRect.height }),
    );
    observer.observe(room.current!);
    return () => observer.disconnect();
  }, []);
  // In tens, so that dragging the window's edge does not ask at every pixel.
  const bars = Math.min(MAX_BARS, 10 * Math.ceil((width || innerWidth) / BAR_PIXELS / 10));
  const timeline = useAnswer(
    tab,
    useMemo(() => timelineIn(bars), [bars]),
  );
  const hasRange = useStore(
    tab.store,
    ({ filter }) => filter.since !== undefined || filter.until !== undefined,
  );
  const levels = useStore(tab.store, ({ status }) => status.time?.levels.join() ?? '');
  const inRange = hasRange ? timeline : undefined;
  const counts = inRange
    ? LEVELS.map((_, level) => total(inRange.bars.map((bar) => bar.levels[level]!)))
    : levels.split(',').map(Number);
  return (
    <div className="timeline" role="group" aria-label="Timeline">
      <div className="timeline-tools">
        <LevelButtons tab={tab} counts={counts} isExact={inRange?.isExact ?? true} />
        <span className="hint clipped spacer">
          {timeline?.outside
            ? `${plural(timeline.outside, 'entry', 'entries')} far off in time, not drawn`
            : ''}
        </span>
        <RangeBox tab={tab} end="since" label="From" />
        <RangeBox tab={tab} end="until" label="To" />
        <CommandButton command="zoomOutOfRange" label="Zoom out" icon={ZoomOut} disabled={!hasRange} />
        <CommandButton command="toggleTimeline" label="Hide the timeline" icon={ChevronUp} />
      </div>
      <div className="timeline-room" ref={room}>
        {timeline && width > 0 && <Plot tab={tab} timeline={timeline} width={width} height={height} />}
      </div>
    </div>
  );
}
