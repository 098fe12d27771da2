import { BrowserWindow, nativeTheme } from 'electron';
import { builtFile } from '../engine/assets';
import { PAGE_URL } from './page';

/** The page's own background, so that nothing flashes before it paints. */
const BACKGROUNDS = { light: '#ffffff', dark: '#15171c' };

export function createWindow(): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Trawl',
    width: 1200,
    height: 780,
    minWidth: 640,
    minHeight: 480,
    backgroundColor: BACKGROUNDS[nativeTheme.shouldUseDarkColors ? 'dark' : 'light'],
    webPreferences: {
      preload: builtFile('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      webgl: false,
    },
  });
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => {
    if (event.url !== PAGE_URL) event.preventDefault();
  });
  void window.loadURL(PAGE_URL);
  return window;
}
