// Makes the app behave as its desktop expects.
import { app, Menu, type BrowserWindow } from 'electron';
import type { CommandId } from '../../shared/commands';
import { platformOf } from '../../shared/platform';
import { unpackedFile } from '../engine/system';
import { habitsOn } from './habits';

const habits = habitsOn(platformOf(process.platform));
const icon = unpackedFile('page/icon.png');

export const windowIcon: string | undefined = habits.iconOn === 'window' ? icon : undefined;

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.show();
  window.moveTop();
  window.focus();
  if (habits.takesFocus) app.focus({ steal: true });
}

/** Passes Copy and Select All to a file dialog that has the focus. Returns whether it did. */
export function editsSystemPanel(window: BrowserWindow, command: CommandId): boolean {
  const isForPanel =
    habits.sharesMenu && !window.isFocused() && (command === 'copy' || command === 'selectAll');
  if (isForPanel) Menu.sendActionToFirstResponder(`${command}:`);
  return isForPanel;
}

/** Hidden and not destroyed, so that its tabs and their work are there when it comes back. */
function hideOnClose(window: BrowserWindow): void {
  let isQuitting = false;
  app.on('before-quit', () => (isQuitting = true)).on('activate', () => bringForward(window));
  window.on('close', (event) => {
    if (isQuitting) return;
    event.preventDefault();
    // Hiding a full screen would leave it black.
    if (window.isFullScreen()) window.once('leave-full-screen', () => window.hide()).setFullScreen(false);
    else window.hide();
  });
}

/** A window that nothing can call back, such as one on a pipe, takes its app with it on every platform. */
export function joinDesktop(window: BrowserWindow, canBeCalledBack: boolean): void {
  app.setAboutPanelOptions({
    applicationName: 'Trawl',
    applicationVersion: app.getVersion(),
    version: `Electron ${process.versions.electron}`,
    copyright: 'A viewer for text files too big for an editor.\nUnder the MIT licence.',
    authors: ['The Trawl contributors'],
    iconPath: icon,
  });
  if (habits.taskbarId) app.setAppUserModelId(habits.taskbarId);
  if (habits.iconOn === 'dock' && !app.isPackaged) app.dock?.setIcon(icon);
  if (habits.takesFocus) app.focus({ steal: true });
  if (!habits.quitsWithWindow && canBeCalledBack) hideOnClose(window);
  app.on('window-all-closed', () => app.quit());
}
