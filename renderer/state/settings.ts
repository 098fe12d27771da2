import { createStore } from 'zustand/vanilla';
import type { PageSettings, Preferences } from '../../shared/settings';
import { ask } from './bridge';

/** Filled in by the main process before anything is drawn. */
export const settingsStore = createStore<PageSettings>(() => ({}) as PageSettings);

export function prefer(change: Partial<Preferences>): void {
  settingsStore.setState(change);
  void ask('setPreferences', change);
}

export function toggle(
  name: { [Name in keyof Preferences]: Preferences[Name] extends boolean ? Name : never }[keyof Preferences],
): void {
  prefer({ [name]: !settingsStore.getState()[name] });
}

const ZOOM_STEPS = [70, 80, 90, 100, 110, 125, 150, 175, 200, 250, 300];

export function zoomBy(step: 1 | -1): void {
  const { zoom } = settingsStore.getState();
  prefer({
    zoom:
      (step > 0 ? ZOOM_STEPS.find((each) => each > zoom) : ZOOM_STEPS.findLast((each) => each < zoom)) ??
      zoom,
  });
}
