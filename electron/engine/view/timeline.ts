import { LEVELS } from '../../../shared/time/levels';
import { nextStep, roundStep, startOfStep } from '../../../shared/time/steps';
import type { Bar, Timeline } from '../../../shared/time/timeline';
import { DAY, type Zone } from '../../../shared/time/zone';
import type { File } from '../files/file';
import type { Work } from '../threads/executor';
import { ALL_LINES } from '../worker/block/select';
import { Bars, type BarSpec } from '../worker/summary/bars';
import type { TimeUnit } from '../worker/tasks/count-times';
import { countWholeBlock, unitOf } from './count-by-time';
import { planOf, withTimes } from './plan';
import type { View } from './view';

/** With more blocks than this astride the edges of bars, an even sample of them stands for all. */
const MAX_BLOCKS_READ = 1024;
const SAMPLED_BLOCKS = 384;
const BLOCKS_PER_TASK = 48;
/** Entries that are this few, and lie beyond a gap of half the span, are left off the timeline. */
const WILD_SHARE = 0.02;
const TRIMS = 3;
const TRIMMING_BARS = 60;
const KEPT_VOLUMES = 16;

type Counts = { bars: Bars; isExact: boolean };
type Range = { from: number; to: number };

const sum = (counts: number[] = []): number => counts.reduce((total, count) => total + count, 0);

async function countBars(view: View, unit: TimeUnit, spec: BarSpec, work: Work): Promise<Counts> {
  const { times, ledger } = view.context.catalog;
  const bars = new Bars(spec);
  const straddling: [File, number][] = [];
  for (const file of view.document.files) {
    const index = times.indexOf(file);
    const { matches } = view.countedIn(file);
    const end = index?.hasTime ? Math.min(index.entries.length, matches.length) : 0;
    for (let block = 0; block < end; block++)
      if (matches.get(block) > 0 && !countWholeBlock(view, file, block, unit, bars))
        straddling.push([file, block]);
  }
  const stride = straddling.length <= MAX_BLOCKS_READ ? 1 : straddling.length / SAMPLED_BLOCKS;
  const batches: [File, number[]][] = [];
  for (let at = 0; at < straddling.length; at += stride) {
    const [file, block] = straddling[Math.floor(at)]!;
    const last = batches.at(-1);
    if (last?.[0] === file && last[1].length < BLOCKS_PER_TASK) last[1].push(block);
    else batches.push([file, [block]]);
  }
  await Promise.all(
    batches.map(async ([file, blocks]) => {
      const input = { ...withTimes(view, file, planOf(view, file, blocks)), lines: ALL_LINES, spec, unit };
      bars.merge(await ledger.read(file, 'countTimes', input, work), stride);
    }),
  );
  return { bars, isExact: stride === 1 };
}

const volumes = new WeakMap<View, { version: string; bySpec: Map<string, Counts> }>();

/** That of all lines is the same at every key press. */
export async function volumeOf(all: View, spec: BarSpec, work: Work): Promise<Counts> {
  const { times } = all.context.catalog;
  const { contentId, edits, files } = all.document;
  const version = `${contentId} ${edits} ${times.revision} ${sum(files.map((file) => times.reachedIn(file)))}`;
  const known = volumes.get(all);
  const bySpec =
    known?.version === version && known.bySpec.size < KEPT_VOLUMES ? known.bySpec : new Map<string, Counts>();
  volumes.set(all, { version, bySpec });
  const key = JSON.stringify(spec);
  const counted = bySpec.get(key) ?? (await countBars(all, 'starts', spec, work));
  bySpec.set(key, counted);
  return counted;
}

function specFor(range: Range, bars: number, clock: Zone): Required<BarSpec> {
  return { step: roundStep(range.to - range.from, bars), clock, within: range };
}

/** Stamps from before a clock was set, or from a slip in a year, would leave the rest in one bar. */
async function withoutWildEnds(all: View, whole: Range, clock: Zone, work: Work): Promise<Range> {
  let range = whole;
  for (let trims = 0; trims < TRIMS; trims++) {
    const spec = specFor(range, TRIMMING_BARS, clock);
    const { bars } = await volumeOf(all, spec, work);
    const filled = [...bars.counts]
      .map(([start, levels]) => [start, sum(levels)] as const)
      .filter(([, count]) => count > 0)
      .sort(([a], [b]) => a - b);
    const gap = filled.findIndex(
      ([start], at) =>
        at > 0 && start - filled[at - 1]![0] > Math.max(DAY, (range.to - range.from) / 2 - spec.step),
    );
    const [before, after] = [filled.slice(0, gap), filled.slice(gap)].map((some) =>
      sum(some.map(([, count]) => count)),
    ) as [number, number];
    if (gap < 0 || Math.min(before, after) > WILD_SHARE * (before + after)) break;
    const within =
      before < after
        ? { from: filled[gap]![0], to: range.to }
        : { from: range.from, to: nextStep(filled[gap - 1]![0], spec.step, clock) };
    const { earliest, latest } = (await volumeOf(all, { clock, within }, work)).bars;
    range = { from: earliest, to: Math.floor(latest) + 1 };
  }
  return range;
}

/** The time that a range shows. Where it is open, it goes as far as the log. Nothing until a time is known. */
export async function periodOf(
  all: View,
  { from = -Infinity, to = Infinity }: Partial<Range>,
  work: Work,
): Promise<Range | undefined> {
  const { clock, span } = all.context.catalog.times;
  if (!clock || !span) return undefined;
  const whole = { from: span.start, to: Math.floor(span.end) + 1 };
  const log =
    Number.isFinite(from) && Number.isFinite(to) ? whole : await withoutWildEnds(all, whole, clock, work);
  const start = Number.isFinite(from) ? from : Math.min(log.from, to - 1);
  return { from: start, to: Math.max(Number.isFinite(to) ? to : Math.max(log.to, from + 1), start + 1) };
}

/** `all` is a view of all lines, and `matches` that of the filter. Nothing until a time is known. */
export async function timelineOf(
  all: View,
  matches: View | undefined,
  most: number,
  work: Work,
): Promise<Timeline | undefined> {
  const { times } = all.context.catalog;
  const { clock } = times;
  if (!clock || (matches?.time?.hasBounds && !matches.time.settled)) return undefined;
  const { from = -Infinity, to = Infinity } = matches?.time?.settled?.bounds ?? {};
  const range = await periodOf(all, { from, to }, work);
  if (!range) return undefined;
  const spec = { ...specFor(range, most, clock), within: { from: range.from, to: Math.min(range.to, to) } };
  const { filter, query } = matches ?? all;
  const hasMatches = matches !== undefined && Boolean(query.clauses.length || filter.range || filter.unique);
  const [volume, found] = await Promise.all([
    volumeOf(all, spec, work),
    hasMatches ? countBars(matches, unitOf(matches, 'matches'), spec, work) : undefined,
  ]);
  const bars: Bar[] = [];
  for (let start = startOfStep(range.from, spec.step, clock); start < range.to; start = bars.at(-1)!.end) {
    const levels = (volume.bars.counts.get(start) ?? LEVELS.map(() => 0)).map(Math.round);
    bars.push({
      start,
      end: nextStep(start, spec.step, clock),
      levels,
      matches: Math.round(sum(found?.bars.counts.get(start))),
    });
  }
  const entries = sum(
    all.document.files.map((file) => (times.indexOf(file)?.hasTime ? times.indexOf(file)!.entries.total : 0)),
  );
  const isWhole =
    volume.isExact && times.isWhole && from === -Infinity && to === Infinity && !times.hasWork('logs');
  const outside = isWhole ? Math.max(0, entries - sum(bars.map(({ levels }) => sum(levels)))) : 0;
  return {
    ...spec.within,
    bars,
    clock,
    hasMatches,
    isExact: volume.isExact && (found?.isExact ?? true),
    outside,
  };
}
