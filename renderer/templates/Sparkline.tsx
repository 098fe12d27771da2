import type { ReactElement } from 'react';
import { PLOT_BARS, type Period } from '../../shared/templates';

const HEIGHT = 16;
const STEP = 3;
/** So that one entry among thousands still shows. */
const LEAST_HEIGHT = 2;

/** A template's entries over time, with the range that is compared behind them. */
export function Sparkline({
  bars,
  plot,
  range,
}: {
  bars: number[];
  plot: Period;
  range?: Period;
}): ReactElement {
  const width = PLOT_BARS * STEP;
  const most = Math.max(...bars);
  const xOf = (time: number): number =>
    Math.min(width, Math.max(0, (width * (time - plot.from)) / (plot.to - plot.from)));
  const path = bars.map((count, bar) =>
    count > 0
      ? `M${bar * STEP} ${HEIGHT}v${-Math.max(LEAST_HEIGHT, Math.round((HEIGHT * count) / most))}h${STEP - 1}V${HEIGHT}z`
      : '',
  );
  return (
    <svg className="sparkline" width={width} height={HEIGHT + 1} aria-hidden>
      {range && (
        <rect
          className="range"
          x={xOf(range.from)}
          width={Math.max(1, xOf(range.to) - xOf(range.from))}
          height={HEIGHT}
        />
      )}
      <rect className="ground" y={HEIGHT} width={width} height={1} />
      <path d={path.join('')} />
    </svg>
  );
}
