import type { Platform } from '../../shared/platform';

/** What a platform's users expect of an app and its window. */
export interface Habits {
  /** Otherwise the app stays in the Dock, and a click there brings the window back. */
  quitsWithWindow: boolean;
  /** An app that is started or called from a terminal stays behind it, unless it takes the focus. */
  takesFocus: boolean;
  /** The system's file dialogs have no editing keys but those of the app's menu. */
  sharesMenu: boolean;
  /** Where an app that has no bundle of its own shows its icon. */
  iconOn: 'window' | 'dock';
  /** Groups the window with its shortcut in the taskbar. Linux has `desktopName` in package.json for that. */
  taskbarId?: string;
}

/** The installers use it too. */
export const APP_ID = 'app.trawl.viewer';

export function habitsOn(platform: Platform): Habits {
  const isMac = platform === 'mac';
  return {
    quitsWithWindow: !isMac,
    takesFocus: isMac,
    sharesMenu: isMac,
    iconOn: isMac ? 'dock' : 'window',
    taskbarId: platform === 'windows' ? APP_ID : undefined,
  };
}
