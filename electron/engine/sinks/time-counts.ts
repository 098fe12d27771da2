import { UserError } from '../../../shared/errors';
import { formatCount } from '../../../shared/format';
import { LEVELS } from '../../../shared/time/levels';
import { nextStep, roundStep } from '../../../shared/time/steps';
import { formatTime, UTC } from '../../../shared/time/zone';
import type { File } from '../files/file';
import { countWholeBlock, unitOf } from '../view/count-by-time';
import type { View } from '../view/view';
import type { BlockPlan } from '../worker/block/select';
import { Bars } from '../worker/summary/bars';
import type { TimeUnit } from '../worker/tasks/count-times';
import { mapBatches } from './batches';
import type { SpanOptions } from './dealer';

/** More would be a mistake in the step, or a stamp that is far astray. */
const MAX_STEPS = 1_000_000;
const AUTO_BARS = 60;

/** A view's matches in bars. `barsOf` may give each file bars of its own. */
async function countInto(
  view: View,
  barsOf: (file: File) => Bars,
  unit: TimeUnit,
  options: SpanOptions,
): Promise<void> {
  const { ledger } = view.context.catalog;
  const lastEntries = new Map<File, number | undefined>();
  const counting = mapBatches(view, options, async (file, batch, work) => {
    const bars = barsOf(file);
    const { from, to } = batch.lines;
    // Distinct entries are told in order, so there no block is taken out of turn.
    const isWhole = ({ block, firstLine, lines }: BlockPlan): boolean =>
      unit !== 'entries' &&
      from <= firstLine &&
      firstLine + lines <= to &&
      countWholeBlock(view, file, block, unit, bars);
    const plans = batch.plans.filter((plan) => !isWhole(plan));
    return plans.length > 0
      ? {
          file,
          counts: await ledger.read(file, 'countTimes', { ...batch, plans, spec: bars.spec, unit }, work),
        }
      : undefined;
  });
  for await (const found of counting) {
    if (!found) continue;
    const { file, counts } = found;
    if (unit === 'entries' && counts.first && counts.first.entry === lastEntries.get(file))
      counts.counts.get(0)![counts.first.level]!--;
    lastEntries.set(file, counts.lastEntry ?? lastEntries.get(file));
    barsOf(file).merge(counts);
    if (barsOf(file).counts.size > MAX_STEPS) throw tooManyBars();
  }
}

const tooManyBars = (): Error =>
  new UserError(
    `A histogram can have at most ${formatCount(MAX_STEPS)} steps; take a longer step, or a range of time`,
  );
const sum = (counts: number[] = []): number => counts.reduce((total, count) => total + count, 0);

export interface Overview {
  path: string;
  entries: number;
  earliest: string | null;
  latest: string | null;
  levels: Record<string, number>;
}

/** For each file that could be read, the entries that have a match. */
export async function overviewOf(view: View, options: SpanOptions): Promise<Overview[]> {
  const bars = new Map<File, Bars>();
  const barsOf = (file: File): Bars => bars.get(file) ?? bars.set(file, new Bars({ clock: UTC })).get(file)!;
  await countInto(view, barsOf, unitOf(view, 'entries'), options);
  const spell = (time: number): string | null =>
    Number.isFinite(time) ? formatTime(time, view.context.catalog.times.clock!) : null;
  return view.document.files
    .filter((file) => !file.isSkipped && !((file.failure ?? file.damage) && file.lineCount === 0))
    .map((file) => {
      const { counts, earliest, latest } = barsOf(file);
      const levels = LEVELS.map((level, at) => [level, counts.get(0)?.[at] ?? 0] as const);
      return {
        path: file.path,
        entries: sum(counts.get(0)),
        earliest: spell(earliest),
        latest: spell(latest),
        levels: Object.fromEntries(levels),
      };
    });
}

/** From the first match to the last, empty steps included. Without a step, a round one is chosen. */
export async function histogramOf(
  view: View,
  given: number | undefined,
  options: SpanOptions,
): Promise<{ start: string; count: number }[]> {
  const unit = unitOf(view, 'matches');
  let step = given;
  if (step === undefined) {
    const all = new Bars({ clock: UTC });
    await countInto(view, () => all, unit, { ...options, looksBack: true });
    step = roundStep(Math.max(all.latest - all.earliest, AUTO_BARS), AUTO_BARS);
  }
  // The clock is known by the time that the first lines are.
  let bars: Bars | undefined;
  await countInto(
    view,
    () => (bars ??= new Bars({ step, clock: view.context.catalog.times.clock! })),
    unit,
    options,
  );
  const starts = [...(bars?.counts ?? [])]
    .filter(([, counts]) => sum(counts) > 0)
    .map(([start]) => start)
    .sort((a, b) => a - b);
  if (!bars || starts.length === 0) return [];
  if ((starts.at(-1)! - starts[0]!) / step >= MAX_STEPS) throw tooManyBars();
  const { clock } = bars.spec;
  const rows: { start: string; count: number }[] = [];
  for (let start = starts[0]!; start <= starts.at(-1)!; start = nextStep(start, step, clock))
    rows.push({ start: formatTime(start, clock), count: sum(bars.counts.get(start)) });
  return rows;
}
