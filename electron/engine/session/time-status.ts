import { basename } from 'node:path';
import { plural } from '../../../shared/format';
import type { Notice } from '../../../shared/status';
import { LEVELS } from '../../../shared/time/levels';
import type { TimeStatus } from '../../../shared/time/timeline';
import type { Catalog } from '../files/catalog';
import type { File } from '../files/file';
import { lacksYears, lacksZones } from '../files/time/timing';
import { doubtAboutClock, doubtsAbout, timeNoticesOf } from '../view/time-notices';
import type { View } from '../view/view';
import { yearOf } from '../worker/time/calendar';
import { describeFormat } from '../worker/time/format';

const MOST_DETAILS = 6;

function detailsOf({ timing, path }: File, isSet: boolean): string[] {
  const { verdict, index } = timing!;
  const { last } = index!.totals;
  const year =
    lacksYears(timing!) &&
    !Number.isNaN(last) &&
    `the stamps have no year, and the last is taken to be of ${yearOf(last)}`;
  const details = [
    verdict.where && `the time is that of the ${verdict.where}`,
    year,
    ...doubtsAbout(timing!),
  ].filter((text) => typeof text === 'string');
  return details.map((text) => (isSet ? `${basename(path)}: ${text}` : text));
}

/** What the window says of a document's time. Nothing if none of its files has any. */
export function timeStatusOf(
  catalog: Catalog,
  logs: ReadonlySet<File>,
  isFinal: boolean,
): TimeStatus | undefined {
  const { times, document } = catalog;
  if (logs.size === 0 || !times.clock) return undefined;
  const layouts = new Set<string>();
  const levels = LEVELS.map(() => 0);
  const details = [doubtAboutClock(catalog) ?? []].flat();
  for (const file of logs) {
    const { reading, totals } = times.indexOf(file)!;
    for (const { format } of reading.rule.layouts) layouts.add(format);
    for (const [level, count] of totals.levels.entries()) levels[level]! += count;
    if (details.length < MOST_DETAILS) details.push(...detailsOf(file, document.isSet));
  }
  const namesZones = [...logs].some(({ timing }) => !lacksZones(timing!));
  const layout = layouts.size > 1 ? plural(layouts.size, 'layout') : describeFormat([...layouts][0]!);
  return {
    id: times.revision,
    layout,
    details,
    clock: times.clock,
    namesZones,
    span: times.span,
    levels,
    isFinal,
  };
}

/** The window draws a timeline in any case, so a guess at a file's dates is always told. The rest matters once time is used. */
export function timeNoticesFor(catalog: Catalog, logs: ReadonlySet<File>, view: View | undefined): Notice[] {
  const [file] = catalog.document.isSet ? [] : logs;
  const guesses = (file?.timing?.isChecked ? doubtsAbout(file.timing) : []).map((text): Notice => ({
    kind: 'date order',
    path: file!.path,
    message: `${file!.path}: ${text}`,
    isError: false,
  }));
  const others = view?.time?.usesTimes
    ? timeNoticesOf(view).filter(({ message }) => !guesses.some((guess) => guess.message === message))
    : [];
  return [...guesses, ...others].slice(0, 2);
}
