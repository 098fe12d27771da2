import { plural } from '../../shared/format';
import { MAX_HIGHLIGHTS } from '../../shared/limits';
import { spellLiteral } from '../../shared/query/spell';
import { isSameLine } from '../../shared/rows';
import { ask } from '../state/bridge';
import { laidRowOf } from '../state/frame';
import { showOutcome, showToast } from '../state/messages';
import { prefer, settingsStore } from '../state/settings';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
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

function withSelectedText(tab: Tab, act: (text: string) => void): void {
  const text = selectedText(tab);
  if (text) act(text);
  else showToast('First select some text within a line. A double click selects a word.');
}

export function filterBySelection(tab: Tab, sign: '' | '-'): void {
  withSelectedText(tab, (text) => narrow(tab, sign + spellLiteral(text)));
}

export function toggleHighlight(tab: Tab): void {
  withSelectedText(tab, (text) => {
    const { highlights } = settingsStore.getState();
    const others = highlights.filter((other) => other.text !== text);
    if (others.length < highlights.length) return prefer({ highlights: others });
    if (others.length >= MAX_HIGHLIGHTS)
      return showToast(`There can be at most ${MAX_HIGHLIGHTS} highlights.`);
    let colour = 0;
    while (others.some((other) => other.colour === colour)) colour++;
    prefer({ highlights: [...others, { text, colour }] });
  });
}

export async function copySelection(tab: Tab, lineNumbers: boolean): Promise<void> {
  const { selection } = tab.state;
  if (!selection) return showToast('First select some lines.');
  const copied = await ask('copy', { tabId: tab.id, ...linesOf(selection), lineNumbers });
  if (copied === 'too large') showDialog('tooLargeToCopy');
  else if (copied)
    showOutcome(copied.lines === 1 ? 'Copied' : `Copied ${plural(copied.lines, 'line')}`, copied.caveat);
}
