import { create } from 'zustand';
import type { WorkspaceStatus } from '../../shared/status';
import type { Tab } from '../tabs/tab';

export type DialogName = 'goToLine';

interface AppState {
  /** Unknown until the main process has answered. */
  workspace?: WorkspaceStatus;
  active?: Tab;
  problem?: string;
  dialog?: DialogName;
}

export const useApp = create<AppState>(() => ({}));

export function showProblem(problem: string | undefined): void {
  useApp.setState({ problem });
}

export function showDialog(dialog: DialogName | undefined): void {
  useApp.setState({ dialog });
}
