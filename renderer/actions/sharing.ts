import { plural } from '../../shared/format';
import type { FindingsFormat } from '../../shared/ipc';
import { ask } from '../state/bridge';
import { showOutcome, showToast } from '../state/messages';
import type { Selection } from '../state/selection';
import type { Tab } from '../state/tab';
import { linesOf } from './saving';

/** The engine has the last good filter, which is not the one in the box. */
const refuseBadFilter = (): void => showToast('Nothing was copied or saved: the filter has an error.');

export async function copyCommand(tab: Tab): Promise<void> {
  if (tab.state.filterProblem) return refuseBadFilter();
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
  if (tab.state.filterProblem) return refuseBadFilter();
  const lines = selection ? linesOf(selection) : ({ lines: 'bookmarks' } as const);
  const shared = await ask('share', { tabId: tab.id, ...lines, format, toFile });
  if (shared)
    showOutcome(
      shared.path ? `Saved to ${shared.path}` : `Copied ${plural(shared.lines, 'line')}`,
      shared.caveat,
    );
}
