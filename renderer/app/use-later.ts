import { useStore } from 'zustand';
import { createStore } from 'zustand/vanilla';
import type * as later from './later';

type Later = typeof later;

const store = createStore<{ loaded?: Later }>(() => ({}));

/** By then the first lines have been drawn. */
const FIRST_SCREEN_MILLISECONDS = 200;

async function load(): Promise<void> {
  if (!store.getState().loaded) store.setState({ loaded: await import('./later') });
}

/** Ahead of its first use, so that no key that follows a dialog's is lost. */
export function loadLater(): void {
  setTimeout(() => void load(), FIRST_SCREEN_MILLISECONDS);
  addEventListener('keydown', () => void load(), { once: true, capture: true });
}

/** Nothing until it has been loaded. */
export const useLater = (): Later | undefined => useStore(store, ({ loaded }) => loaded);
