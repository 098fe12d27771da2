import { useStore, type StoreApi } from 'zustand';
import { messageStore } from '../state/messages';
import { settingsStore } from '../state/settings';
import { appStore } from '../state/store';

function hookFor<State>(store: StoreApi<State>): <Slice>(select: (state: State) => Slice) => Slice {
  return function useSlice(select) {
    return useStore(store, select);
  };
}

export const useApp = hookFor(appStore);
export const useMessages = hookFor(messageStore);
export const useSettings = hookFor(settingsStore);
