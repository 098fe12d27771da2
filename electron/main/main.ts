import { join } from 'node:path';
import { app, nativeTheme } from 'electron';
import { windowArguments } from '../arguments/for-window';
import { removeLeftoverSpools, WindowThreads } from '../engine';
import { cacheFolder, configFolder, treatArchivesAsFiles } from '../engine/system';
import { bringForward, editsSystemPanel, joinDesktop } from './desktop';
import { FileDialogs } from './file-dialogs';
import { createHandlers } from './handlers';
import { collectOpenedFiles, failToStart, takeRole, type Role } from './instances';
import { listenTo } from './ipc';
import { changesMenu, installMenu } from './menu';
import type { MenuActions } from './menu-template';
import { Messenger } from './messenger';
import { Opener } from './opener';
import { registerPageScheme, servePage } from './page';
import { exitAfter } from './quit';
import { recoverFromCrashes } from './recovery';
import { SettingsFile } from './stored/settings-file';
import { TabMemory } from './stored/tab-memory';
import { createWindow } from './window';
import { Workspace } from './workspace';

/** A pipe or a share may keep the first tab waiting. */
const LONGEST_BLANK_MILLISECONDS = 1500;

async function start(words: string[], role: Role, settings: SettingsFile): Promise<void> {
  nativeTheme.themeSource = settings.values.theme;
  servePage();
  const window = createWindow(settings);
  const threads = new WindowThreads();
  const messenger = new Messenger(window.webContents);
  const workspace = new Workspace(threads, messenger, settings);
  const opener = new Opener(workspace, messenger, settings);
  const dialogs = new FileDialogs(window, workspace);
  const memory = role.keepsTabs ? new TabMemory(workspace, settings, messenger, configFolder()) : undefined;
  const menuActions: MenuActions = {
    run: (command) => {
      if (editsSystemPanel(window, command)) return;
      if (!window.isVisible()) bringForward(window);
      messenger.send({ type: 'command', command });
    },
    openRecent: (index) => {
      bringForward(window);
      void opener.openRecent(index);
    },
    clearRecent: () => settings.change({ recent: [] }),
  };

  listenTo(
    window.webContents,
    createHandlers({ workspace, opener, dialogs, settings, messenger, page: window.webContents }),
    (paths) => void opener.openPaths(paths),
  );
  recoverFromCrashes(window, messenger);
  joinDesktop(window, role.keepsTabs);
  installMenu(settings.values, menuActions);
  settings.onError = messenger.report;
  settings.onChange((change) => {
    if (change.theme) nativeTheme.themeSource = change.theme;
    if (changesMenu(change)) installMenu(settings.values, menuActions);
    if (change.recent ?? change.savedFilters) messenger.sendSettings(settings.values);
  });
  role.inbox?.onHandover(({ words: handed, folder }) => {
    opener.openArguments(handed, folder).catch(messenger.report);
    bringForward(window);
  });
  // At once, since quitting may take long, and a later command must then open a window of its own.
  window.once('closed', () => role.inbox?.close());
  app.once('will-quit', (event) => {
    event.preventDefault();
    workspace.tasks.cancelAll();
    const stored = Promise.all([settings.flush(), memory?.endProbation()]);
    void stored.then(() => exitAfter(threads.close()));
  });

  for (const problem of [role.problem, settings.problem]) if (problem) messenger.report(problem);

  void removeLeftoverSpools();
  const hadFiles = onOpenedFile((path) => {
    bringForward(window);
    void opener.openPaths([path]);
  });
  setTimeout(() => workspace.endStart(), LONGEST_BLANK_MILLISECONDS).unref();
  const hadPaths = await opener.openArguments(words, process.cwd()).catch(messenger.report);
  if (hadPaths === false && !hadFiles) await memory?.restore();
  workspace.endStart();
}

// A tab on a share that hangs may take a few of these for good, and Node has only four.
process.env.UV_THREADPOOL_SIZE ??= '32';
treatArchivesAsFiles();
// The page has no network, so a process for it would only cost memory and time.
app.commandLine.appendSwitch('enable-features', 'NetworkServiceInProcess2');
app.setPath('userData', configFolder());
app.setPath('sessionData', join(cacheFolder(), 'chromium'));

registerPageScheme();
const onOpenedFile = collectOpenedFiles();
const words = windowArguments(process.argv, process.env, !process.defaultApp);
// Both at once, since little else gets a turn while Chromium starts.
const loading = SettingsFile.load(configFolder());
void takeRole(words).then(async (role) => {
  if (!role) return app.exit();
  const [settings] = await Promise.all([loading, app.whenReady()]);
  await start(words, role, settings);
}, failToStart);
