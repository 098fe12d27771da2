import { UserError } from '../../../shared/errors';
import { plural } from '../../../shared/format';
import type { Notice } from '../../../shared/status';
import { NO_TIME, type DateOrder } from '../../../shared/time/options';
import { describeZone, formatTime, offsetAt } from '../../../shared/time/zone';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import type { TimeIndex } from '../files/time/time-index';
import { lacksZones, zonesOf, type Timing } from '../files/time/timing';
import { isMerged } from './order/order-of';
import type { View } from './view';

const ORDERS: Record<DateOrder, string> = {
  dmy: 'day, month, year',
  mdy: 'month, day, year',
  ymd: 'year, month, day',
};

/** The window asks at every status. */
const searched = new WeakMap<TimeIndex, number>();

/** The samples left the order open, but a day past the 12th elsewhere in the file settles it. */
function isOrderShown({ index, verdict }: Timing): boolean {
  if (!index || verdict.rule.layouts[0]!.format.includes('%y')) return false;
  const isLate = (time: number): boolean =>
    Number.isFinite(time) && new Date(time + offsetAt(index.reading.zone, time)).getUTCDate() > 12;
  let block = searched.get(index) ?? 0;
  while (block < index.entries.length && !isLate(index.earliestIn(block)) && !isLate(index.latestIn(block)))
    block++;
  searched.set(index, Math.min(block, index.coverage.stable));
  return block < index.entries.length;
}

/** What was guessed, or passed over, in reading a file's time. */
export function doubtsAbout(timing: Timing): string[] {
  const { verdict, index } = timing;
  const swapped = timing.isChecked ? (index?.totals.swapped ?? 0) : 0;
  return [
    verdict.guessedOrder &&
      !isOrderShown(timing) &&
      `its dates do not show their order, and are read as ${ORDERS[verdict.guessedOrder]}`,
    swapped > 0 &&
      `${plural(swapped, 'line')} with day and month the other way round ${swapped === 1 ? 'starts' : 'start'} no entry`,
    verdict.unclearZone && `${verdict.unclearZone} stands for several zones, and is passed over`,
  ].filter((text) => typeof text === 'string');
}

/** Says which zone was assumed, where the stamps disagree or only some of them name one. */
export function doubtAboutClock({ times, document }: Catalog): string | undefined {
  const { zone } = times.givenOptions;
  const timings = document.files.flatMap((file) => times.timingOf(file) ?? []);
  const named = new Set(timings.flatMap(zonesOf));
  const isAssumed = timings.some((timing) => lacksZones(timing) && !timing.isZoneGiven);
  const hasEpochs = timings.some(({ verdict }) => verdict.stamps[0]?.isEpoch);
  if (zone || !times.clock || (named.size < 2 && !(isAssumed && (named.size > 0 || hasEpochs))))
    return undefined;
  const cause = named.size > 1 ? 'the stamps have different offsets' : 'only some stamps name a zone';
  return `${cause}, so times are shown in ${describeZone(times.clock)}${isAssumed ? ', which is also assumed for the stamps that name none' : ''}`;
}

/** Those that have lines, and no time. */
function untimedIn({ document, context }: View): File[] {
  return document.files.filter(
    (file) => file.size > 0 && context.catalog.times.indexOf(file)?.hasTime === false,
  );
}

const NO_STAMPS = 'no time was found in it';

/** Throws when no file has the time that the view needs, so that there is no result rather than an empty one. */
export function refuseUntimed(view: View, isRequired = view.time?.requiresTimes): void {
  const untimed = isRequired ? untimedIn(view) : [];
  if (
    untimed.length === 0 ||
    untimed.length < view.document.files.filter((file) => file.size > 0 && !file.failure).length
  )
    return;
  const what =
    untimed.length > 1 ? 'no time was found in any of the files' : `${untimed[0]!.path}: ${NO_STAMPS}`;
  throw new UserError(`${what}; --time-format or --time-field says how to read one`);
}

const LISTED_FILES = 5;

/** For an answer. */
export function timeNoticesOf(
  view: View,
  { isRequired = view.time?.requiresTimes, found = true }: { isRequired?: boolean; found?: boolean } = {},
): Notice[] {
  const { catalog } = view.context;
  const { times, document } = catalog;
  if (!view.time?.isNeeded || !times.clock) return [];
  const { usesTimes, requiresTimes, misfit } = view.time;
  const note = (kind: Notice['kind'], path: string, text: string): Notice => ({
    kind,
    path,
    message: path ? `${path}: ${text}` : text,
    isError: false,
  });
  const doubts = document.files.flatMap((file) =>
    (usesTimes && times.timingOf(file) ? doubtsAbout(file.timing!) : []).map((text) =>
      note(text.includes('zones') ? 'zone' : 'date order', file.path, text),
    ),
  );
  const outcome = isRequired
    ? 'so it is left out'
    : isMerged(view)
      ? 'so it comes last'
      : 'with the format or field that was given';
  const { format, field } = times.givenOptions;
  const isGiven = usesTimes && format !== NO_TIME && (format ?? field) !== undefined;
  const untimed =
    isRequired || isMerged(view) || isGiven
      ? untimedIn(view).map(({ path }) => note('no time', path, `${NO_STAMPS}, ${outcome}`))
      : [];
  const few = (notices: Notice[]): Notice[] =>
    notices.length > LISTED_FILES + 1
      ? [
          ...notices.slice(0, LISTED_FILES),
          note('files', '', `the same goes for ${plural(notices.length - LISTED_FILES, 'more file')}`),
        ]
      : notices;
  const clock = usesTimes && doubtAboutClock(catalog);
  const span = !found && requiresTimes && times.span;
  return [
    ...few(doubts),
    ...few(untimed),
    ...(misfit && !found ? [note('files', '', `"${misfit.value}" is not a ${misfit.name.slice(1)}`)] : []),
    ...(clock ? [note('zone', '', clock)] : []),
    ...(span
      ? [
          note(
            'files',
            '',
            `nothing matches in that range; the log runs from ${formatTime(span.start, times.clock)} to ${formatTime(span.end, times.clock)}`,
          ),
        ]
      : []),
  ];
}

/** For an answer that counts entries. */
export function preambleNoticesOf(view: View): Notice[] {
  return view.document.files
    .filter((file) => view.preambleMatchesIn(file) && view.countedIn(file).matches.total === 0)
    .map(({ path }) => ({
      kind: 'files',
      path,
      message: `${path}: only the lines before its first stamp match, and they are not counted as an entry`,
      isError: false,
    }));
}
