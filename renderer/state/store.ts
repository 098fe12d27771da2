import { create } from 'zustand';
import type { WorkspaceStatus } from '../../shared/status';
import type { Tab } from './tab';

export type DialogName =
  | 'goToLine'
  | 'save'
  | 'readOptions'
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
  problem?: string;
  /** Says for a moment that something has been done. */
  toast?: string;
  dialog?: DialogName;
}

export const useApp = create<AppState>(() => ({}));

export function showProblem(problem: string | undefined): void {
  useApp.setState({ problem });
}

export function showDialog(dialog: DialogName | undefined): void {
  useApp.setState({ dialog });
}

const TOAST_MILLISECONDS = 3500;
let toastTimer: number | undefined;

export function showToast(toast: string): void {
  useApp.setState({ toast });
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => useApp.setState({ toast: undefined }), TOAST_MILLISECONDS);
}
