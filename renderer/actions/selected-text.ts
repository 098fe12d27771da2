import { plural } from '../../shared/format';
import { MAX_HIGHLIGHTS } from '../../shared/limits';
import { spellLiteral } from '../../shared/query/spell';
import { isSameLine } from '../../shared/rows';
import { ask } from '../state/bridge';
import { laidRowOf } from '../state/frame';
import { showOutcome, showToast } from '../state/messages';
import type { Selection } from '../state/selection';
import { prefer, settingsStore } from '../state/settings';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { lineAtHand } from './lines';
import { linesOf } from './saving';
import { narrow } from './narrow';

/** The selection, if it is text within one row in view. */
export function selectedText({ state: { selection }, panes }: Tab): string | undefined {
  if (!selection?.ends) return undefined;
  const [start, head] = selection.ends;
  const row = laidRowOf(panes[selection.pane].frame, start.ref)?.row;
  if (!row || !isSameLine(start.ref, head.ref) || start.column === undefined || head.column === undefined)
    return undefined;
  const from = Math.min(start.column, head.column) - row.from;
  return from < 0
    ? undefined
    : row.text.slice(from, Math.max(start.column, head.column) - row.from) || undefined;
}

function toggleHighlight(text: string): void {
  const { highlights } = settingsStore.getState();
  const others = highlights.filter((other) => other.text !== text);
  if (others.length < highlights.length) return prefer({ highlights: others });
  if (others.length >= MAX_HIGHLIGHTS) return showToast(`There can be at most ${MAX_HIGHLIGHTS} highlights.`);
  let colour = 0;
  while (others.some((other) => other.colour === colour)) colour++;
  prefer({ highlights: [...others, { text, colour }] });
}

export type TextCommand = 'keepSelection' | 'dropSelection' | 'highlight';

export function applyToText(tab: Tab, command: TextCommand, text: string): void {
  if (command === 'highlight') toggleHighlight(text);
  else narrow(tab, (command === 'dropSelection' ? '-' : '') + spellLiteral(text));
}

/** With no text selected, asks for a word of the current row. */
export function applyToSelectedText(tab: Tab, command: TextCommand): void {
  const text = selectedText(tab);
  if (text) applyToText(tab, command, text);
  else tab.inTurn(() => tab.pane.settled().then(() => showDialog(command)));
}

/** The selection, or else the current row. */
export function selectionAtHand(tab: Tab): Selection | undefined {
  const ref = lineAtHand(tab);
  const point = ref && { ref };
  return tab.state.selection ?? (point && { pane: tab.pane.kind, ends: [point, point] });
}

export async function copySelection(tab: Tab, lineNumbers: boolean): Promise<void> {
  const selection = document.activeElement === tab.pane.element ? selectionAtHand(tab) : tab.state.selection;
  if (!selection) return showToast('First select some lines.');
  const copied = await ask('copy', { tabId: tab.id, ...linesOf(selection), lineNumbers });
  if (copied === 'too large') showDialog('tooLargeToCopy');
  else if (copied)
    showOutcome(copied.lines === 1 ? 'Copied' : `Copied ${plural(copied.lines, 'line')}`, copied.caveat);
}
