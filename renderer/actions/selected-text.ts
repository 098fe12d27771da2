import { plural } from '../../shared/format';
import { MAX_HIGHLIGHTS } from '../../shared/limits';
import { spellLiteral, withTerm } from '../../shared/query/spell';
import { ask } from '../state/bridge';
import { showToast } from '../state/messages';
import { inOrder } from '../state/selection';
import { prefer, settingsStore } from '../state/settings';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { linesOf } from './saving';

/** The selection, if it is text within one row in view. */
export function selectedText({ state: { selection }, panes }: Tab): string | undefined {
  if (!selection) return undefined;
  const [first, last] = inOrder(selection);
  const row = panes[selection.pane].frame.rows.find((laid) => laid.row.position === first.position)?.row;
  if (!row || first.position !== last.position || first.column === undefined || last.column === undefined)
    return undefined;
  return first.column < row.from
    ? undefined
    : row.text.slice(first.column - row.from, last.column - row.from) || undefined;
}

function withSelectedText(tab: Tab, act: (text: string) => void): void {
  const text = selectedText(tab);
  if (text) act(text);
  else showToast('First select some text within a line. A double click selects a word.');
}

export function filterBySelection(tab: Tab, sign: '' | '-'): void {
  withSelectedText(tab, (text) => tab.setFilter(withTerm(tab.state.filter, sign + spellLiteral(text))));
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
  const [{ column: from }, { column: to }] = inOrder(selection);
  const columns = from === undefined || to === undefined ? undefined : { from, to };
  const copied = await ask('copy', { tabId: tab.id, ...linesOf(selection), columns, lineNumbers });
  if (copied === 'too large') showDialog('tooLargeToCopy');
  else if (copied) showToast(copied === 1 ? 'Copied' : `Copied ${plural(copied, 'line')}`);
}
