import { prefer, settingsStore } from '../state/settings';
import { appStore, otherSideOf } from '../state/store';
import type { Tab } from '../state/tab';
import type { PanelName } from '../state/tab-state';

export const PANEL_ID = 'side-panel';

/** What had the focus before a panel took it. */
let opener: HTMLElement | undefined;

export const isInPanel = (element: Element | null): boolean => element?.closest(`#${PANEL_ID}`) != null;

/** Moves the focus into the side panel, if it shows one that takes it. */
export function enterPanel(): void {
  if ((appStore.getState().active?.state.panel ?? 'detail') === 'detail') return;
  // A box of the panel may have taken the focus for itself by now.
  if (!document.activeElement?.matches(`#${PANEL_ID} :read-write`))
    document.querySelector<HTMLElement>(`#${PANEL_ID} [data-first]`)?.focus();
}

/** With no name, closes the side panel. The detail follows the rows, and so leaves them the focus. */
export function showPanel(tab: Tab, panel: PanelName | undefined): void {
  const focused = document.activeElement as HTMLElement | null;
  const losesFocus = isInPanel(focused) || focused === document.body;
  if (!losesFocus) opener = focused?.closest('[role=menu]') ? undefined : (focused ?? undefined);
  if (losesFocus && panel !== tab.state.panel) (opener?.isConnected ? opener : tab.pane.element)?.focus();
  // Both sides of a split have the same, so that going from one to the other moves no rows.
  for (const each of [tab, otherSideOf(tab)]) each?.store.setState({ panel });
  if (settingsStore.getState().showsDetail !== (panel === 'detail'))
    prefer({ showsDetail: panel === 'detail' });
  queueMicrotask(enterPanel);
}

export function togglePanel(tab: Tab, panel: PanelName): void {
  showPanel(tab, tab.state.panel === panel ? undefined : panel);
}
