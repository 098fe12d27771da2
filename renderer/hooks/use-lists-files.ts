import { useSyncExternalStore } from 'react';
import { useStore } from 'zustand';
import { listsFiles, NARROW } from '../actions/file-list';
import type { Tab } from '../state/tab';
import { useApp } from './stores';

function watchWidth(onChange: () => void): () => void {
  NARROW.addEventListener('change', onChange);
  return () => NARROW.removeEventListener('change', onChange);
}

export function useListsFiles(tab: Tab): boolean {
  const isNarrow = useSyncExternalStore(watchWidth, () => NARROW.matches);
  const isSplit = useApp(({ sides }) => sides.length > 1);
  return useStore(tab.store, (state) => listsFiles(state, isNarrow, isSplit));
}
