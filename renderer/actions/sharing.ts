import { plural } from '../../shared/format';
import type { FindingsFormat } from '../../shared/ipc';
import { ask } from '../state/bridge';
import { showOutcome, showToast } from '../state/messages';
import type { Selection } from '../state/selection';
import type { Tab } from '../state/tab';
import { linesOf } from './saving';

export async function copyCommand(tab: Tab): Promise<void> {
  // The engine has the last good filter, which is not the one in the box.
  if (tab.state.filterProblem) return showToast('Nothing was copied: the filter has an error.');
  const copied = await ask('copyCommand', { tabId: tab.id });
  if (copied) showOutcome('Copied the command', copied.caveat);
}

/** With no selection, the bookmarked lines. */
export async function share(
  tab: Tab,
  selection: Selection | undefined,
  format: FindingsFormat,
  toFile: boolean,
): Promise<void> {
  const lines = selection ? linesOf(selection) : ({ lines: 'bookmarks' } as const);
  const shared = await ask('share', { tabId: tab.id, ...lines, format, toFile });
  if (shared)
    showOutcome(
      shared.path ? `Saved to ${shared.path}` : `Copied ${plural(shared.lines, 'line')}`,
      shared.caveat,
    );
}
