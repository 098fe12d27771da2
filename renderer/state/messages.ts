import { createStore } from 'zustand/vanilla';

interface Messages {
  problem?: string;
  /** Says for a moment that something has been done. */
  toast?: string;
}

export const messageStore = createStore<Messages>(() => ({}));

export function showProblem(problem: string | undefined): void {
  messageStore.setState({ problem });
}

const TOAST_MILLISECONDS = 3500;
let toastTimer: number | undefined;

export function showToast(toast: string): void {
  messageStore.setState({ toast });
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => messageStore.setState({ toast: undefined }), TOAST_MILLISECONDS);
}
