import type { MatchesStatus } from '../../shared/status';
import { formatTime, formatWall, MINUTE, offsetAt, timeOf, UTC, type Zone } from '../../shared/time/zone';
import type { FilterSpec } from '../../shared/view-spec';
import { ask } from '../state/bridge';
import { laidRowOf, rowAtHand } from '../state/frame';
import { showToast } from '../state/messages';
import type { Tab } from '../state/tab';
import { hidesLines, isAtRest, type TimeRange } from '../state/tab-state';
import { lineAtHand } from './lines';
import { goTo, goToMatchFrom, jumpTo } from './navigation';

/** Of the chosen line if it is in view, else of the top one that has any. */
export function timeAtHand({ pane: { frame }, state }: Tab): number | undefined {
  const rows = [rowAtHand(frame, state.current) ?? [], frame.rows].flat();
  return rows.find(({ row }) => row.entry?.time !== undefined)?.row.entry!.time;
}

/** Waits for the count to get that far. Where only the matches are in view, goes to the first from there on. */
export async function goToTime(tab: Tab, time: number, { saysIfOutside = false } = {}): Promise<void> {
  const { current } = tab.state;
  await tab.until(
    ({ status }) =>
      isAtRest(status) || !status.time || (!status.set && (status.time.span?.end ?? -Infinity) >= time),
  );
  if (tab.state.current !== current) return;
  const { span, clock = UTC } = tab.state.status.time ?? {};
  if (saysIfOutside && span && (time > span.end || time + MINUTE <= span.start))
    showToast(`The log runs from ${formatWall(span.start, clock)} to ${formatWall(span.end, clock)}.`);
  const finding = ask('entryAtTime', { tabId: tab.id, time });
  if (!hidesLines(tab.state)) return goTo(tab, () => finding);
  const ref = await finding;
  if (ref) await goToMatchFrom(tab, ref);
}

/** Goes on from the chosen line if it is in view, else from the top of the view. */
export function stepToError(tab: Tab, step: 1 | -1): void {
  tab.inTurn(async () => {
    const { pane } = tab;
    await pane.settled();
    const from = lineAtHand(tab);
    if (!from) return;
    const wish = {
      tabId: tab.id,
      // "Next" is in the file's order, which sorted matches do not have.
      viewId: (tab.state.sorting ? tab.panes.lines : pane).feed.viewId,
      from,
      step,
      isIncluded: !laidRowOf(pane.frame, tab.state.current),
    };
    const found = await ask('nextError', wish);
    if (!found && !isAtRest(tab.state.status)) {
      const { current } = tab.state;
      // It may lie in what has not been read yet. Other keys do not wait for that.
      return void tab
        .until(({ status }) => isAtRest(status))
        .then(() => tab.state.current === current && stepToError(tab, step));
    }
    if (found) await jumpTo(tab, found);
    else showToast(step > 0 ? 'There is no error after this line.' : 'There is no error before this line.');
  });
}

/** Narrows the filter to a range, and remembers the one before for stepping back out. */
function setRange(tab: Tab, range: TimeRange): void {
  const {
    filter: { since, until },
    earlierRanges,
  } = tab.state;
  if (range.since === since && range.until === until) return;
  const hasRange = since !== undefined || until !== undefined;
  tab.store.setState({ earlierRanges: hasRange ? [...earlierRanges, { since, until }] : [] });
  tab.setFilter(range);
}

/** As the stamps are, with an offset or without, so that it means the same lines on another clock. */
function spellTime(tab: Tab, time: number): string {
  const { clock, namesZones } = tab.state.status.time!;
  const isAmbiguous = timeOf(clock, time + offsetAt(clock, time)) !== time;
  return namesZones || isAmbiguous ? formatTime(time, clock) : formatWall(time, clock);
}

/** What `spellTime` wrote is shown on the view's clock; what was typed, as it was. */
export function describeTyped(text: string, clock: Zone): string {
  return /^\d{4}-\d\d-\d\dT[\d:.]{12}(Z|[+-]\d\d:\d\d)$/.test(text) && !Number.isNaN(Date.parse(text))
    ? formatWall(Date.parse(text), clock)
    : text;
}

/** A filter's level and range in words. With `read`, the range is given as the engine has read it. */
export function describeTimes(
  { since, until, level }: FilterSpec,
  clock = UTC,
  read?: MatchesStatus,
): string[] {
  const shown = (text: string, time = NaN): string =>
    Number.isFinite(time) ? formatWall(time, clock) : describeTyped(text, clock);
  return [
    level && (level === 'fatal' ? level : `${level} or worse`),
    since !== undefined && `from ${shown(since, read?.since)}`,
    until !== undefined && `before ${shown(until, read?.until)}`,
  ].filter((text) => typeof text === 'string');
}

export function zoomTo(tab: Tab, from: number, to: number): void {
  setRange(tab, { since: spellTime(tab, from), until: spellTime(tab, to) });
  if (!tab.state.showsMatchesOnly && !tab.state.sorting) void goToTime(tab, from);
}

export function zoomOut(tab: Tab): void {
  const { earlierRanges, filter } = tab.state;
  if (filter.since === undefined && filter.until === undefined) return;
  tab.store.setState({ earlierRanges: earlierRanges.slice(0, -1) });
  tab.setFilter({ since: undefined, until: undefined, ...earlierRanges.at(-1) });
}

/** Sets one end of the range. A clock time is pinned to the day that it was typed on. Returns what is wrong with it, if anything. */
export async function typeEnd(tab: Tab, end: keyof TimeRange, typed: string): Promise<string | undefined> {
  const { since } = tab.state.filter;
  const read = (text: string, after?: number): ReturnType<typeof window.trawl.request<'readTime'>> =>
    window.trawl.request('readTime', { tabId: tab.id, text, near: timeAtHand(tab), after });
  const start = end === 'until' && since !== undefined && typed ? await read(since) : undefined;
  const { answer, problem } = typed ? await read(typed, start?.answer?.time) : {};
  if (problem) return problem;
  const { filter, matches } = tab.state;
  // A start past the end begins another range.
  const passesEnd = end === 'since' && answer !== undefined && answer.time >= (matches?.until ?? Infinity);
  setRange(tab, {
    since: filter.since,
    until: passesEnd ? undefined : filter.until,
    [end]: answer?.isClockTime ? spellTime(tab, answer.time) : typed || undefined,
  });
  return undefined;
}
