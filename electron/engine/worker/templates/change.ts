import type { Change, Period, Template } from '../../../../shared/templates';
import { LEVELS } from '../../../../shared/time/levels';

// What is different inside a range of time. A count is set against the range's share of the log's time, and against its
// share of the usual traffic. Only what both would miss is a change: a steady heartbeat is not fewer in a burst, and
// not everything is more in a busy hour.

export interface Comparison {
  range: Period;
  /** For how long the log was being written, inside the range and outside it. */
  timeInside: number;
  timeOutside: number;
}

/** How often a log in which nothing has changed may show a change by chance. */
const FALSE_ALARMS = 0.01;
/** The same for something that was never said before; and if that is a warning or worse. */
const FALSE_NEWS = { usual: 0.05, grave: 1 };
/** With millions of entries the slightest difference is no chance, and yet no news. */
const LEAST_FACTOR = 1.5;
/** On both sides, for a template to tell of the traffic. */
const LEAST_STEADY = 5;

/** What lasted for less of the rest of the log than this was a passing event, which no other time lacks. */
const LEAST_LIFE = 0.25;

const oddsOf = (share: number): number => share / (1 - share);

/** The logarithm of a bound on the chance of a split so far from `share`, negated. It is exact where a side has none. */
function surpriseOf({ inside, outside }: Template, share: number): number {
  const total = inside + outside;
  const side = (count: number, expected: number): number =>
    count && count * Math.log(count / (total * expected));
  return side(inside, share) + side(outside, 1 - share);
}

/** The median of the common templates' shares and the time's. Of two, the one nearer to the time's. */
function trafficShareOf(templates: Template[], timeShare: number): number {
  const shares = templates
    .flatMap(({ inside, outside }) =>
      Math.min(inside, outside) >= LEAST_STEADY ? inside / (inside + outside) : [],
    )
    .concat(timeShare)
    .sort((a, b) => a - b);
  return Math.min(Math.max(timeShare, shares[(shares.length - 1) >> 1]!), shares[shares.length >> 1]!);
}

const isGrave = ({ level }: Template): boolean => level >= LEVELS.indexOf('warn');

/** For each count, how many templates are as rare, and so as likely to fall wholly inside by chance. */
function rivalsAmong(templates: Template[]): Map<number, number> {
  const totals = templates.map(({ inside, outside }) => inside + outside).sort((a, b) => a - b);
  return new Map(totals.map((total, at) => [total, at + 1]));
}

/** The templates that have changed, each with how surprising that is. */
export function changesAmong(
  all: Template[],
  { range, timeInside, timeOutside }: Comparison,
): { template: Template; surprise: number }[] {
  const templates = all.filter(({ inside, outside }) => inside + outside > 0);
  const timeShare = timeInside / (timeInside + timeOutside);
  const shares = [timeShare, trafficShareOf(templates, timeShare)];
  const [least, most] = [Math.min(...shares), Math.max(...shares)];
  const rivals = { usual: rivalsAmong(templates), grave: rivalsAmong(templates.filter(isGrave)) };
  return templates.flatMap((template) => {
    const { inside, outside, first, last } = template;
    const isUp = inside / (inside + outside) > most;
    const share = isUp ? most : least;
    const factor = isUp ? inside / outside / oddsOf(share) : (oddsOf(share) * outside) / inside;
    const hasPassed = (last < range.from || first >= range.to) && last - first < LEAST_LIFE * timeOutside;
    if (!(factor >= LEAST_FACTOR) || hasPassed) return [];
    const change: Change = isUp ? (outside === 0 ? 'new' : 'more') : inside === 0 ? 'gone' : 'fewer';
    const surprise = surpriseOf(template, share);
    const kind = isGrave(template) ? 'grave' : 'usual';
    const allowed =
      change === 'new'
        ? Math.min(0.5, FALSE_NEWS[kind] / rivals[kind].get(inside)!)
        : FALSE_ALARMS / templates.length;
    return Math.exp(-surprise) < allowed ? { template: { ...template, change }, surprise } : [];
  });
}
