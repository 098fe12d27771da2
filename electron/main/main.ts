import { join } from 'node:path';
import { app } from 'electron';
import { windowArguments } from '../arguments/for-window';
import { cacheFolder, configFolder } from '../engine/folders';
import { Lanes } from '../engine/session/lanes';
import { removeLeftoverSpools } from '../engine/spool/spool-file';
import { createHandlers } from './handlers';
import { listenTo } from './ipc';
import { installMenu } from './menu';
import { Messenger } from './messenger';
import { Opener } from './opener';
import { registerPageScheme, servePage } from './page';
import { createWindow } from './window';
import { Workspace } from './workspace';

function start(words: string[]): void {
  servePage();
  const window = createWindow();
  const lanes = new Lanes();
  const messenger = new Messenger(window.webContents);
  const workspace = new Workspace(lanes, messenger);
  const opener = new Opener(window, workspace, messenger);

  listenTo(
    window.webContents,
    createHandlers({ window, workspace, opener }),
    (paths) => void opener.openPaths(paths),
  );
  installMenu((command) => messenger.send({ type: 'command', command }));
  lanes.warmUp().catch(messenger.report);
  opener.openArguments(words, process.cwd()).catch(messenger.report);
  void removeLeftoverSpools();
  app.on('window-all-closed', () => void lanes.close().then(() => app.quit()));
}

app.setPath('userData', configFolder());
app.setPath('sessionData', join(cacheFolder(), 'chromium'));
registerPageScheme();
void app.whenReady().then(() => start(windowArguments(process.argv, process.env, !process.defaultApp)));
