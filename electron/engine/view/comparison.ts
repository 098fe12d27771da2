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

const overlapOf = (a: Period, b: Period): number =>
  Math.max(0, Math.min(a.to, b.to) - Math.max(a.from, b.from));

/** How a range divides the time in which a log was written. Silence inside the range may be the very change, and counts. */
export async function comparisonOf(all: View, range: Period, whole: Period, work: Work): Promise<Comparison> {
  const { clock, span } = all.context.catalog.times;
  const step = roundStep(whole.to - whole.from, BARS);
  const { bars } = await volumeOf(all, { step, clock: clock!, within: whole }, work);
  const filled = [...bars.counts]
    .flatMap(([start, levels]) => (levels.some(Boolean) ? start : []))
    .sort((a, b) => a - b);
  const gaps = filled
    .slice(1)
    .map((to, at): Period => ({ from: nextStep(filled[at]!, step, clock!), to }))
    .filter(({ from, to }) => to - from > GAP_SHARE * (whole.to - whole.from));
  const silence = gaps.reduce((sum, gap) => sum + gap.to - gap.from - overlapOf(gap, range), 0);
  // The last stamp stands for as long as stamps are apart, or as they are exact.
  const entries = [...bars.counts.values()].flat().reduce((sum, count) => sum + count, 0);
  const grain = [MINUTE, SECOND].find((unit) => span!.start % unit === 0 && span!.end % unit === 0) ?? 1;
  const written = {
    from: whole.from,
    to: whole.to - 1 + Math.max(grain, (whole.to - whole.from - silence) / entries),
  };
  const timeInside = overlapOf(written, range);
  return { range, timeInside, timeOutside: written.to - written.from - timeInside - silence };
}
