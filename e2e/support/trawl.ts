import { join } from 'node:path';
import { _electron, type ElectronApplication, type Locator, type Page } from '@playwright/test';
import { executableIn } from '../../electron/cli/runtime/layout';

export const ROOT = join(import.meta.dirname, '../..');
export const COMMAND = join(ROOT, 'dist/trawl.cjs');

/** An environment whose settings and caches are kept in `home`. */
export function environmentIn(home: string): Record<string, string> {
  const folders = { XDG_CONFIG_HOME: join(home, 'config'), XDG_CACHE_HOME: join(home, 'cache') };
  return {
    ...(process.env as Record<string, string>),
    ...folders,
    APPDATA: folders.XDG_CONFIG_HOME,
    LOCALAPPDATA: folders.XDG_CACHE_HOME,
    ...(process.platform === 'darwin' && { HOME: home }),
  };
}

/** The real app, and the parts of its window by their roles. */
export class Trawl {
  readonly filter: Locator;
  readonly lines: Locator;
  readonly matches: Locator;
  readonly totals: Locator;
  readonly alert: Locator;

  constructor(
    readonly app: ElectronApplication,
    readonly page: Page,
  ) {
    this.filter = page.getByRole('searchbox', { name: 'Filter' });
    this.lines = page.getByRole('region', { name: 'Lines' });
    this.matches = page.getByRole('region', { name: 'Matches' });
    this.totals = page.getByRole('status', { name: 'Totals' });
    this.alert = page.getByRole('alert');
  }

  static async launch(home: string, words: string[]): Promise<Trawl> {
    const app = await _electron.launch({
      // Electron's package knows the executable's name only on Linux, unless it has fetched it itself.
      executablePath:
        process.platform === 'linux' ? undefined : executableIn(process.env.ELECTRON_OVERRIDE_DIST_PATH!),
      args: [ROOT, ...words],
      env: environmentIn(home),
      colorScheme: null,
    });
    const page = await app.firstWindow();
    await page.getByRole('main').waitFor();
    return new Trawl(app, page);
  }

  row(line: number, region = this.lines): Locator {
    return region.locator(`[data-line="${line}"]`);
  }

  button(name: string): Locator {
    return this.page.getByRole('button', { name, exact: true });
  }

  /** The numbers of the rows that are drawn, from the top. */
  shownLines(region = this.lines): Promise<number[]> {
    return region
      .locator('[data-line]')
      .evaluateAll((rows) => rows.map((row) => Number(row.getAttribute('data-line'))));
  }

  /** Where a column of a line is on the screen. */
  pointAt(line: number, column: number): Promise<[x: number, y: number]> {
    return this.row(line).evaluate((row, wanted): [number, number] => {
      const texts = document.createTreeWalker(row, NodeFilter.SHOW_TEXT);
      let offset = wanted;
      while (offset >= texts.nextNode()!.textContent!.length) offset -= texts.currentNode.textContent!.length;
      const range = new Range();
      range.setStart(texts.currentNode, offset);
      range.setEnd(texts.currentNode, offset + 1);
      const { left, top, height } = range.getBoundingClientRect();
      return [left + 1, top + height / 2];
    }, column);
  }

  async press(...keys: string[]): Promise<void> {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async goToLine(line: number | string): Promise<void> {
    await this.press('ControlOrMeta+g');
    await this.page.getByRole('textbox', { name: 'Go to line' }).fill(String(line));
    await this.press('Enter');
  }

  /** Moves the focus from the filter box to the rows, where single letters are commands. */
  async focusRows(region = this.lines): Promise<void> {
    await region.getByRole('listbox').focus();
  }

  /** Drops files from the system, as Chromium sees a real drag. */
  async drop(...files: string[]): Promise<void> {
    const devTools = await this.page.context().newCDPSession(this.page);
    const data = { items: [], files, dragOperationsMask: 1 };
    for (const type of ['dragEnter', 'dragOver', 'drop'] as const) {
      await devTools.send('Input.dispatchDragEvent', { type, x: 300, y: 300, data });
    }
    await devTools.detach();
  }

  async chooseFromMenu(id: string): Promise<void> {
    await this.app.evaluate(
      ({ Menu }, wanted) => (Menu.getApplicationMenu()!.getMenuItemById(wanted)!.click as () => void)(),
      id,
    );
  }

  /** The system's file dialogs cannot be driven, so this gives the answer that a user would. */
  async answerFileDialogs(...paths: string[]): Promise<void> {
    await this.app.evaluate(({ dialog }, filePaths) => {
      dialog.showOpenDialog = () => Promise.resolve({ canceled: false, filePaths });
      dialog.showSaveDialog = () => Promise.resolve({ canceled: false, filePath: filePaths[0]! });
    }, paths);
  }

  async resize(width: number, height: number): Promise<void> {
    await this.app.evaluate(
      ({ BrowserWindow }, size) => BrowserWindow.getAllWindows()[0]!.setSize(size.width, size.height),
      { width, height },
    );
  }

  async useTheme(theme: 'light' | 'dark'): Promise<void> {
    await this.app.evaluate(({ nativeTheme }, source) => void (nativeTheme.themeSource = source), theme);
  }

  async kill(): Promise<void> {
    const closed = this.app.waitForEvent('close');
    await this.app
      .evaluate(() => void setTimeout(() => process.kill(process.pid, 'SIGKILL')))
      .catch(() => undefined);
    await closed;
  }

  clipboard(): Promise<string> {
    return this.app.evaluate(({ clipboard }) => clipboard.readText());
  }
}
