import { createStore } from 'zustand/vanilla';

interface Messages {
  problem?: string;
  /** Says for a moment that something has been done. */
  toast?: string;
  /** Says that the last save or copy may lack lines, until it is dismissed. */
  shortfall?: { outcome: string; caveat: string };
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

/** Tells of a save or a copy. A toast is too easily missed for one that has a caveat. */
export function showOutcome(outcome: string, caveat: string | undefined): void {
  messageStore.setState({ shortfall: caveat ? { outcome, caveat } : undefined, toast: undefined });
  if (!caveat) showToast(outcome);
}
