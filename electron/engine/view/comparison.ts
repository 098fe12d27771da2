import type { Period } from '../../../shared/templates';
import { nextStep, roundStep } from '../../../shared/time/steps';
import { MINUTE, SECOND } from '../../../shared/time/zone';
import type { Work } from '../threads/executor';
import type { Comparison } from '../worker/templates/change';
import { volumeOf } from './timeline';
import type { View } from './view';

const BARS = 200;
/** Silence for this share of a log's span is a time in which it was not being written, such as a night. */
const GAP_SHARE = 0.05;
/** In a long log, so is one of this length, if entries are usually many times closer. */
const NIGHT = { length: 6 * 60 * MINUTE, spacings: 20, step: 60 * MINUTE, mostBars: 20_000 };

const overlapOf = (a: Period, b: Period): number =>
  Math.max(0, Math.min(a.to, b.to) - Math.max(a.from, b.from));

/** How a range divides the time in which a log was written. Silence inside the range may be the very change, and counts. */
export async function comparisonOf(all: View, range: Period, whole: Period, work: Work): Promise<Comparison> {
  const { clock, span } = all.context.catalog.times;
  const length = whole.to - whole.from;
  const step = roundStep(length, Math.max(BARS, Math.min(NIGHT.mostBars, length / NIGHT.step)));
  const { bars } = await volumeOf(all, { step, clock: clock!, within: whole }, work);
  const filled = [...bars.counts]
    .flatMap(([start, levels]) => (levels.some(Boolean) ? start : []))
    .sort((a, b) => a - b);
  const entries = [...bars.counts.values()].flat().reduce((sum, count) => sum + count, 0);
  const night = Math.max(NIGHT.length, (NIGHT.spacings * length) / entries);
  const gaps = filled
    .slice(1)
    .map((to, at): Period => ({ from: nextStep(filled[at]!, step, clock!), to }))
    .filter(({ from, to }) => to - from > Math.min(night, GAP_SHARE * length));
  const silence = gaps.reduce((sum, gap) => sum + gap.to - gap.from - overlapOf(gap, range), 0);
  // The last stamp stands for as long as stamps are apart, or as they are exact.
  const grain = [MINUTE, SECOND].find((unit) => span!.start % unit === 0 && span!.end % unit === 0) ?? 1;
  const written = {
    from: whole.from,
    to: whole.to - 1 + Math.max(grain, (length - silence) / entries),
  };
  const timeInside = overlapOf(written, range);
  return { range, timeInside, timeOutside: written.to - written.from - timeInside - silence };
}
