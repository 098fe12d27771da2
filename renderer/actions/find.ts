import { messageOf } from '../../shared/errors';
import { parseQuery } from '../../shared/query/parse';
import type { LineRef, Rank } from '../../shared/rows';
import { filterToFind, type FindSpec } from '../../shared/view-spec';
import { laidRowOf } from '../state/frame';
import type { Tab } from '../state/tab';
import { isAtRest, type TabState } from '../state/tab-state';
import { noteJump } from './jumps';
import { countFrom, lineAtHand, matchAt, rankOf } from './lines';
import { choose } from './navigation';
import { selectedText } from './selected-text';
import { spellLiteral } from '../../shared/query/spell';
import { escapeRegex } from '../../shared/query/regex-syntax';

export const FIND_ID = 'find';

function problemWith({ find, showsFind, filter }: TabState): string | undefined {
  try {
    if (showsFind) parseQuery(filterToFind(find, filter));
    return undefined;
  } catch (error) {
    return messageOf(error);
  }
}

/** Tells the engine what the box asks for. A query that is bad finds nothing. */
function send(tab: Tab): void {
  const { find, showsFind } = tab.state;
  const findId = tab.state.findId + 1;
  const findProblem = problemWith(tab.state);
  tab.store.setState({ findId, findProblem });
  void window.trawl
    .request('setFind', { tabId: tab.id, findId, find: showsFind && !findProblem ? find : undefined })
    .then(
      ({ problem }) => problem && tab.state.findId === findId && tab.store.setState({ findProblem: problem }),
    );
}

/** The next line that is found, round at the ends. Nothing while the count has not got that far. */
function nextFrom(tab: Tab, from: LineRef, step: 1 | -1, mayStay: boolean): Promise<LineRef | undefined> {
  const { found, status } = tab.state;
  const { viewId, count, isFinal } = found!;
  return countFrom(tab, from, viewId, async ({ matchesBefore, isMatch }: Rank) => {
    const wanted = matchesBefore + (step < 0 ? -1 : Number(isMatch && !mayStay));
    if (wanted >= 0 && wanted < count) return matchAt(tab, wanted, viewId);
    return count > 0 && (isFinal || isAtRest(status))
      ? matchAt(tab, step < 0 ? count - 1 : 0, viewId)
      : undefined;
  });
}

async function show(tab: Tab, ref: LineRef): Promise<void> {
  const { matches, find } = tab.state;
  // It may be no row of the filter.
  if (find.isEverywhere && matches && !(await rankOf(tab, ref, matches.viewId))?.isMatch)
    tab.store.setState({ showsMatchesOnly: false });
  await choose(tab, ref);
}

/** Waits for the count to get there, unless the user goes elsewhere or types on. */
async function goOnceFound(
  tab: Tab,
  from: LineRef,
  step: 1 | -1,
  mayStay: boolean,
  onJump: () => void,
): Promise<void> {
  const { findId, current } = tab.state;
  const isLeft = (state: TabState): boolean => state.findId !== findId || state.current !== current;
  await tab.until((state) => isLeft(state) || (state.status.findId === findId && tab.isAnswered));
  while (!isLeft(tab.state) && tab.state.found) {
    const { found, status } = tab.state;
    const ref = await nextFrom(tab, from, step, mayStay);
    if (isLeft(tab.state)) return;
    if (ref) return (onJump(), show(tab, ref));
    if (found.isFinal || isAtRest(status)) return;
    await tab.until((state) => isLeft(state) || state.found !== found);
  }
}

export function goToFoundFrom(tab: Tab, from: LineRef): Promise<void> {
  return goOnceFound(tab, from, 1, true, () => noteJump(tab));
}

/** For each tab, where typing began and the line that it has led to. Each key searches from there again. */
const typing = new WeakMap<Tab, { origin: LineRef; reached?: LineRef; hasJumped: boolean }>();

/** With no row on screen yet, there is no line to search from. */
function jumpOnceShown(tab: Tab): void {
  const { findId } = tab.state;
  const stop = tab.pane.store.subscribe(() => {
    if (tab.state.findId === findId && !lineAtHand(tab)) return;
    stop();
    if (tab.state.findId === findId) changeFind(tab, {});
  });
}

export function showFind(tab: Tab, showsFind: boolean): void {
  if (showsFind === tab.state.showsFind) return;
  tab.store.setState({ showsFind });
  send(tab);
}

export function changeFind(tab: Tab, change: Partial<FindSpec>): void {
  const earlier = typing.get(tab);
  const { current } = tab.state;
  const origin = lineAtHand(tab);
  const goesOn = earlier && earlier.reached === current && (!current || laidRowOf(tab.pane.frame, current));
  const run =
    goesOn && earlier.hasJumped ? earlier : origin && { origin, reached: current, hasJumped: false };
  tab.store.setState({ find: { ...tab.state.find, ...change } });
  send(tab);
  if (!run) return jumpOnceShown(tab);
  typing.set(tab, run);
  void goOnceFound(tab, run.origin, 1, true, () => {
    if (!run.hasJumped) noteJump(tab);
    run.hasJumped = true;
    const stop = tab.store.subscribe((state, before) => {
      if (state.current === before.current) return;
      run.reached = state.current;
      stop();
    });
  });
}

export function openFind(tab: Tab): void {
  const text = selectedText(tab);
  const spell = { keywords: spellLiteral, text: String, regex: escapeRegex }[tab.state.filter.mode];
  showFind(tab, true);
  if (text) changeFind(tab, { query: spell(text) });
  // The box is there by then, and before any further key.
  queueMicrotask(() => {
    const box = document.getElementById(FIND_ID) as HTMLInputElement | null;
    box?.focus();
    box?.select();
  });
}

export function closeFind(tab: Tab): void {
  if (document.activeElement?.closest('.find-bar')) tab.pane.element?.focus();
  showFind(tab, false);
}

/** Goes on from the chosen line if it is in view, else from the top of the view. */
export function stepToFound(tab: Tab, step: 1 | -1): void {
  if (tab.state.find.query) showFind(tab, true);
  else openFind(tab);
  tab.inTurn(async () => {
    await tab.until(({ status, findId }) => status.findId === findId);
    await tab.pane.settled();
    const { current, found } = tab.state;
    const isInView = Object.values(tab.panes).some(
      ({ frame, viewport }) => viewport && laidRowOf(frame, current),
    );
    const from = isInView ? current : lineAtHand(tab);
    const going = from && goOnceFound(tab, from, step, !isInView, () => noteJump(tab));
    // Other keys do not wait for a long search.
    if (found?.isFinal) await going;
  });
}

/** Keeps it known which of the lines that were found is the chosen one. */
export function followFind(tab: Tab): void {
  tab.store.subscribe(({ filter, showsFind }, before) => {
    if (showsFind && filter.mode !== before.filter.mode) queueMicrotask(() => send(tab));
  });
  void tab.watch(
    ({ found, current }) => found && [found.viewId, found.count, current],
    async ({ found, current }) => {
      const rank = found && current && (await rankOf(tab, current, found.viewId));
      const currentFound = rank?.isMatch
        ? { viewId: found!.viewId, number: rank.matchesBefore + 1 }
        : undefined;
      if (currentFound ?? tab.state.currentFound) tab.store.setState({ currentFound });
    },
  );
}
