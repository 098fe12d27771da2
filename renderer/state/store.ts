import { createStore } from 'zustand/vanilla';
import type { WorkspaceStatus } from '../../shared/status';
import type { Tab } from './tab';

export type DialogName =
  | 'goToLine'
  | 'save'
  | 'readOptions'
  | 'timeOptions'
  | 'filterOptions'
  | 'savedFilters'
  | 'bookmarks'
  | 'tooLargeToCopy'
  | 'fieldOptions'
  | 'remembered'
  | 'palette'
  | 'help';

interface AppState {
  /** Unknown until the main process has answered. */
  workspace?: WorkspaceStatus;
  active?: Tab;
  dialog?: DialogName;
}

export const appStore = createStore<AppState>(() => ({}));

export function showDialog(dialog: DialogName | undefined): void {
  appStore.setState({ dialog });
}
