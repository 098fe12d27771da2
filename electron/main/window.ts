import { BrowserWindow, nativeTheme, screen, type Rectangle } from 'electron';
import { unpackedFile } from '../engine/system';
import { windowIcon } from './desktop';
import { PAGE_URL } from './page';
import type { Settings } from './stored/format';
import type { SettingsFile } from './stored/settings-file';

/** The page's own background, so that nothing flashes before it paints. */
const BACKGROUNDS = { light: '#ffffff', dark: '#15171c' };

/** Where the window last was, unless no screen is there any more. */
function lastBounds({ window }: Settings): Partial<Rectangle> {
  if (!window) return { width: 1200, height: 780 };
  const { x, y, width, height } = window;
  const area = screen.getDisplayMatching(window).workArea;
  const isOnScreen = x < area.x + area.width && x + width > area.x && y >= area.y && y < area.y + area.height;
  return {
    width: Math.min(width, area.width),
    height: Math.min(height, area.height),
    ...(isOnScreen && { x, y }),
  };
}

export function createWindow(settings: SettingsFile): BrowserWindow {
  const window = new BrowserWindow({
    title: 'Trawl',
    icon: windowIcon,
    ...lastBounds(settings.values),
    minWidth: 640,
    minHeight: 480,
    backgroundColor: BACKGROUNDS[nativeTheme.shouldUseDarkColors ? 'dark' : 'light'],
    webPreferences: {
      preload: unpackedFile('preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
      webgl: false,
      v8CacheOptions: 'bypassHeatCheck',
      // The first is for renderer/app/tidy.ts, and the second saves 10 MiB. Set for the whole app, they would make every
      // thread compile Node afresh.
      additionalArguments: ['--js-flags=--expose-gc --max-semi-space-size=2'],
    },
  });
  if (settings.values.window?.isMaximized) window.maximize();
  const remember = (): void =>
    settings.change({ window: { ...window.getNormalBounds(), isMaximized: window.isMaximized() } });
  window.on('resize', remember).on('close', remember);
  const { webContents } = window;
  webContents.setWindowOpenHandler(() => ({ action: 'deny' }));
  webContents.on('will-navigate', (event) => {
    if (event.url !== PAGE_URL) event.preventDefault();
  });
  void window.loadURL(PAGE_URL);
  return window;
}
