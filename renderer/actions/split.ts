import { isSameLine, type LineRef } from '../../shared/rows';
import { ask } from '../state/bridge';
import { showToast } from '../state/messages';
import type { Pane } from '../state/pane';
import { appStore, otherSideOf } from '../state/store';
import type { Tab } from '../state/tab';
import { isAtRest } from '../state/tab-state';
import { showFind } from './find';
import { lineAtHand, rankOf, upperRowOf } from './lines';
import { locateAmongMatches } from './navigation';
import { timeAtHand } from './time';

/** At once, so that the next key already goes to it. The bar of Find stays as it is, or the rows would move. */
export function activateSide(tab: Tab): void {
  const { active } = appStore.getState();
  if (!active || active === tab || !otherSideOf(tab)) return;
  showFind(tab, active.state.showsFind);
  appStore.setState({ active: tab, activating: tab });
  void ask('activateTab', { tabId: tab.id }).then(() => {
    if (appStore.getState().activating === tab) appStore.setState({ activating: undefined });
  });
}

/** With no `otherId`, beside a second view of itself. */
export async function showBeside(tabId: number, otherId?: number): Promise<void> {
  const { split, tabs } = appStore.getState().workspace!;
  await ask('split', { tabId, otherId });
  const ended = split && ![split.leftId, split.rightId].includes(tabId) ? split.leftId : undefined;
  const title = tabs.find(({ id }) => id === ended)?.title;
  if (title) showToast(`One split at a time: that of ${title} has ended.`);
}

export function toggleSplit(tab: Tab): void {
  if (otherSideOf(tab)) void ask('unsplit', { tabId: tab.id });
  else void showBeside(tab.id);
}

const lacksTime = ({ state: { status } }: Tab): boolean =>
  !status.time && status.lineCount > 0 && isAtRest(status);

function setInStep(isInStep: boolean): void {
  const { sides, workspace } = appStore.getState();
  const isRefused = isInStep && !workspace?.split?.isOneDocument && sides.some(lacksTime);
  if (isRefused) showToast('Both sides need times to be kept in step.');
  if ((isInStep && !isRefused) !== workspace?.split?.isInStep)
    void ask('keepInStep', { isInStep: isInStep && !isRefused });
}

export function toggleInStep(tab: Tab): void {
  if (otherSideOf(tab)) setInStep(!appStore.getState().workspace!.split!.isInStep);
  else showToast('First split the tab.');
}

/** Puts a line as far down a pane as the leader's is. */
async function align(tab: Tab, pane: Pane, ref: LineRef, leader: Tab): Promise<void> {
  const rank = pane.kind === 'matches' && (await rankOf(tab, ref, pane.feed.viewId));
  const line = rank ? { ref, row: rank.rowsBefore } : pane.kind === 'lines' && (await upperRowOf(tab, ref));
  const lead = lineAtHand(leader);
  const index = leader.panes[pane.kind].frame.rows.findIndex(({ row }) => isSameLine(row.ref, lead));
  const above = Math.max(0, Math.min(index, Math.floor(pane.geometry.height / pane.lineHeight) - 1));
  if (line) pane.moveToLine((_, row) => ({ row: Math.max(0, row - above), offset: 0 }), line);
}

async function follow(leader: Tab, follower: Tab, isOneDocument: boolean, active = leader): Promise<void> {
  const time = timeAtHand(leader);
  const ref = isOneDocument
    ? lineAtHand(leader)
    : time === undefined
      ? undefined
      : await ask('entryAtTime', { tabId: follower.id, time });
  // The user may have gone over to it meanwhile.
  if (!ref || appStore.getState().active !== active) return;
  follower.store.setState({ current: ref, selection: undefined });
  void locateAmongMatches(follower, ref, false);
  const shown = Object.values(follower.panes).filter(
    ({ kind }) => kind === 'lines' || follower.state.matches,
  );
  await Promise.all(shown.map((pane) => align(follower, pane, ref, leader)));
}

/** Moves one side to the time of the other, whenever that moves. Returns what stops it. */
function keepInStep(leader: Tab, follower: Tab, isOneDocument: boolean, startsNow: boolean): () => void {
  const stamp = (): string =>
    JSON.stringify([
      lineAtHand(leader),
      timeAtHand(leader),
      leader.panes.lines.frame.first,
      follower.state.status.time?.isFinal,
    ]);
  let followed = startsNow ? '' : stamp();
  let [isBusy, isOn] = [false, true];
  const catchUp = async (): Promise<void> => {
    if (isBusy) return;
    isBusy = true;
    while (isOn && followed !== stamp()) {
      followed = stamp();
      await follow(leader, follower, isOneDocument);
    }
    isBusy = false;
  };
  const stops = [leader.store, leader.panes.lines.store, leader.panes.matches.store, follower.store].map(
    (store) => store.subscribe(() => void catchUp()),
  );
  void catchUp();
  return () => {
    isOn = false;
    for (const stop of stops) stop();
  };
}

/** A document's times are read under one way of splitting its lines, so both views of it must have the same. */
function shareFields(from: Tab, to: Tab): () => void {
  return from.store.subscribe(({ filter: { fields } }, before) => {
    if (fields !== before.filter.fields && fields !== to.state.filter.fields) to.setFilter({ fields });
  });
}

/** Runs what ties the sides of a split together, for as long as they are in view. */
export function tieSides(): void {
  let stops: (() => void)[] = [];
  appStore.subscribe(({ active, sides, workspace }, before) => {
    const { isInStep, isOneDocument = false } = workspace?.split ?? {};
    // A side may turn out to have no times only once it has been read.
    if (isInStep && sides.length > 1 && workspace !== before.workspace) setInStep(true);
    const isNew = sides !== before.sides || isInStep !== before.workspace?.split?.isInStep;
    if (!isNew && active === before.active) return;
    for (const stop of stops) stop();
    const other = active && otherSideOf(active);
    stops = [];
    if (other && isOneDocument) stops.push(shareFields(active, other));
    if (!other || !isInStep) return;
    // A side that has just come into view goes to the other, and not the other way round.
    if (isNew && before.sides.includes(other) && !before.sides.includes(active))
      void follow(other, active, isOneDocument, active);
    stops.push(keepInStep(active, other, isOneDocument, isNew && before.sides.includes(active)));
  });
}
