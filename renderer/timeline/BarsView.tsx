import { memo, type ReactElement } from 'react';
import type { Level } from '../../shared/time/levels';
import type { Timeline } from '../../shared/time/timeline';
import { fullScaleOf } from '../state/density';
import { ticksOf } from './axis';
import { BANDS, countIn, isKept, total } from './levels';

const AXIS_HEIGHT = 18;
/** One error among a million lines still shows. */
const LEAST_PIXELS = 2;
/** About a character of the axis's font. */
const CHARACTER_PIXELS = 6.6;

/** The bars and their axis. One path for each colour keeps drawing cheap. */
export const BarsView = memo(function BarsView({
  timeline,
  width,
  height: wholeHeight,
  level,
}: {
  timeline: Timeline;
  width: number;
  height: number;
  level?: Level;
}): ReactElement {
  const { bars, clock, hasMatches } = timeline;
  const plotHeight = wholeHeight - AXIS_HEIGHT;
  const [from, to] = [bars[0]!.start, bars.at(-1)!.end];
  const xOf = (time: number): number => Math.round(((time - from) / (to - from)) * width);
  const tallest = Math.max(1, ...bars.map(({ levels }) => total(levels)));
  const mostMatches = fullScaleOf(bars.map(({ matches }) => matches));
  const paths = BANDS.map(() => '');
  let matched = '';
  for (const { start, end, levels, matches } of bars) {
    const [x, wide] = [xOf(start), Math.max(1, xOf(end) - xOf(start) - 1)];
    let y = plotHeight;
    for (const [at, band] of BANDS.entries()) {
      const count = countIn(band, levels);
      const least = at < 2 || y === plotHeight ? LEAST_PIXELS : 0;
      const height = Math.max(least, (count / tallest) * (plotHeight - 2 * LEAST_PIXELS));
      if (count === 0) continue;
      paths[at] += `M${x} ${y}h${wide}v${-height}h${-wide}z`;
      y -= height;
    }
    // On a scale of their own, since a few matches among much else are the usual case.
    const height = Math.max(LEAST_PIXELS + 1, (matches / mostMatches) * 0.7 * plotHeight);
    if (matches > 0) matched += `M${x} ${plotHeight}h${wide}v${-height}h${-wide}z`;
  }
  return (
    <svg width={width} height={plotHeight + AXIS_HEIGHT} aria-hidden>
      <g className="volume">
        {BANDS.map((band, at) => (
          <path
            key={band.tone}
            className={hasMatches || (level && !isKept(band, level)) ? 'is-behind' : undefined}
            data-tone={band.tone}
            d={paths[at]}
          />
        ))}
      </g>
      <path className="matched" d={matched} />
      <path className="axis" d={`M0 ${plotHeight + 0.5}h${width}`} />
      {ticksOf(from, to, width, clock).map(({ time, label, isDate }) => (
        <g key={time}>
          <path className="axis" d={`M${xOf(time) + 0.5} ${plotHeight}v${AXIS_HEIGHT - 5}`} />
          {xOf(time) + (label.length + 1) * CHARACTER_PIXELS < width && (
            <text
              className={isDate ? 'is-date' : undefined}
              x={xOf(time) + 4}
              y={plotHeight + AXIS_HEIGHT - 5}
            >
              {label}
            </text>
          )}
        </g>
      ))}
    </svg>
  );
});
