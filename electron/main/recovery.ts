import { app, dialog, type BrowserWindow } from 'electron';
import type { Messenger } from './messenger';
import { PAGE_URL } from './page';

const MAX_CRASHES = 3;
const CRASH_WINDOW_MILLISECONDS = 30_000;

/** Loads the page again when its process dies. Tabs and running work are in this process, and so are kept. */
export function recoverFromCrashes(window: BrowserWindow, messenger: Messenger): void {
  let crashes: number[] = [];
  window.webContents.on('render-process-gone', (_, { reason }) => {
    if (reason === 'clean-exit' || window.isDestroyed()) return;
    crashes = [...crashes.filter((at) => at > Date.now() - CRASH_WINDOW_MILLISECONDS), Date.now()];
    if (crashes.length > MAX_CRASHES) {
      dialog.showErrorBox(
        'Trawl has to close',
        `Its window keeps stopping (${reason}). Your tabs and bookmarks are kept.`,
      );
      return app.quit();
    }
    messenger.report(new Error(`The window stopped (${reason}), and has been brought back.`));
    // Navigating from within this event can bring the main process down too.
    setImmediate(() => window.isDestroyed() || void window.loadURL(PAGE_URL));
  });
}
