import { join } from 'node:path';
import { app, nativeTheme } from 'electron';
import { windowArguments } from '../arguments/for-window';
import { removeLeftoverSpools, WindowThreads } from '../engine';
import { cacheFolder, configFolder, treatArchivesAsFiles } from '../engine/system';
import { FileDialogs } from './file-dialogs';
import { createHandlers } from './handlers';
import { collectOpenedFiles, onHandover, takeRole } from './instances';
import { listenTo } from './ipc';
import { changesMenu, installMenu, type MenuActions } from './menu';
import { Messenger } from './messenger';
import { Opener } from './opener';
import { registerPageScheme, servePage } from './page';
import { exitAfter } from './quit';
import { recoverFromCrashes } from './recovery';
import { SettingsFile } from './stored/settings-file';
import { TabMemory } from './stored/tab-memory';
import { createWindow } from './window';
import { Workspace } from './workspace';

async function start(words: string[], keepsTabs: boolean, loading: Promise<SettingsFile>): Promise<void> {
  const settings = await loading;
  nativeTheme.themeSource = settings.values.theme;
  servePage();
  const window = createWindow(settings);
  const threads = new WindowThreads();
  const messenger = new Messenger(window.webContents);
  const workspace = new Workspace(threads, messenger, settings);
  const opener = new Opener(workspace, messenger, settings);
  const dialogs = new FileDialogs(window, workspace);
  const memory = keepsTabs ? new TabMemory(workspace, settings, messenger, configFolder()) : undefined;
  const menuActions: MenuActions = {
    run: (command) => messenger.send({ type: 'command', command }),
    openRecent: (index) => void opener.openRecent(index),
    clearRecent: () => settings.change({ recent: [] }),
  };

  listenTo(
    window.webContents,
    createHandlers({ workspace, opener, dialogs, settings, messenger }),
    (paths) => void opener.openPaths(paths),
  );
  recoverFromCrashes(window, messenger);
  installMenu(settings.values, menuActions);
  settings.onError = messenger.report;
  settings.onChange((change) => {
    if (change.theme) nativeTheme.themeSource = change.theme;
    if (changesMenu(change)) installMenu(settings.values, menuActions);
    if (change.recent ?? change.savedFilters) messenger.sendSettings(settings.values);
  });
  onHandover((handed, folder) => {
    if (window.isDestroyed()) return;
    if (window.isMinimized()) window.restore();
    window.focus();
    opener.openArguments(handed, folder).catch(messenger.report);
  });
  app.on('window-all-closed', () => app.quit());
  app.once('will-quit', (event) => {
    event.preventDefault();
    workspace.tasks.cancelAll();
    const stored = Promise.all([settings.flush(), memory?.endProbation()]);
    void stored.then(() => exitAfter(threads.close()));
  });

  if (settings.problem) messenger.report(settings.problem);

  void removeLeftoverSpools();
  const hadFiles = onOpenedFile((path) => void opener.openPaths([path]));
  const hadPaths = await opener.openArguments(words, process.cwd()).catch(messenger.report);
  if (hadPaths === false && !hadFiles) await memory?.restore();
}

// A tab on a share that hangs may take a few of these for good, and Node has only four.
process.env.UV_THREADPOOL_SIZE ??= '32';
treatArchivesAsFiles();
app.setPath('userData', configFolder());
app.setPath('sessionData', join(cacheFolder(), 'chromium'));

registerPageScheme();
const onOpenedFile = collectOpenedFiles();
const words = windowArguments(process.argv, process.env, !process.defaultApp);
const role = takeRole(words);
if (role === 'second') app.exit();
else {
  const loading = SettingsFile.load(configFolder());
  void app.whenReady().then(() => start(words, role === 'first', loading));
}
