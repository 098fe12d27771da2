import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { app, dialog, type BrowserWindow } from 'electron';
import { NO_FILTER, type ViewSpec } from '../../shared/view-spec';
import { parseArguments } from '../arguments/parse';
import { cacheFolder } from '../engine/folders';
import { writeSample } from '../engine/sample/write-sample';
import type { Messenger } from './messenger';
import type { Workspace } from './workspace';

const SAMPLE_BYTES = 1024 ** 3;

/** Every way in which the user opens a file. */
export class Opener {
  constructor(
    private readonly window: BrowserWindow,
    private readonly workspace: Workspace,
    private readonly messenger: Messenger,
  ) {}

  /** A tab for each path. One that cannot be opened is reported, and the rest still open. */
  async openPaths(
    paths: string[],
    view: Omit<ViewSpec, 'paths'> = { read: {}, filter: NO_FILTER },
  ): Promise<void> {
    for (const path of paths)
      await this.workspace.open({ ...view, paths: [path] }).catch(this.messenger.report);
  }

  async openArguments(words: string[], folder: string): Promise<void> {
    const parsed = parseArguments(words, { folder, isElectron: true });
    if ('view' in parsed)
      await this.openPaths(
        parsed.view.paths.map((path) => (path === '-' ? path : resolve(folder, path))),
        parsed.view,
      );
  }

  async ask(): Promise<void> {
    const current = this.workspace.active?.spec.paths[0];
    const { filePaths } = await dialog.showOpenDialog(this.window, {
      defaultPath: current ? dirname(current) : app.getPath('home'),
      properties: ['openFile', 'multiSelections'],
    });
    await this.openPaths(filePaths);
  }

  async openSample(): Promise<void> {
    const { tasks, lanes } = this.workspace;
    const path = join(cacheFolder(), 'sample.log');
    if (!existsSync(path)) {
      await tasks.run('Making the sample', (signal, report) =>
        writeSample(path, {
          bytes: SAMPLE_BYTES,
          executor: lanes.scan,
          signal,
          onProgress: (written) => report(written, SAMPLE_BYTES),
        }),
      );
    }
    await this.openPaths([path]);
  }
}
