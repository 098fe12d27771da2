import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { NO_FILTER, type ViewSpec } from '../../shared/view-spec';
import { completeView, parseArguments } from '../arguments/parse';
import { cacheFolder } from '../engine/system';
import type { Messenger } from './messenger';
import type { SettingsFile } from './stored/settings-file';
import type { Workspace } from './workspace';

const SAMPLE_BYTES = 1024 ** 3;
const KEPT_RECENT = 12;

/** Every way in which the user opens a file. */
export class Opener {
  constructor(
    private readonly workspace: Workspace,
    private readonly messenger: Messenger,
    private readonly settings: SettingsFile,
  ) {}

  /** A tab for each path. One that cannot be opened is reported, and the rest still open. */
  async openPaths(
    paths: string[],
    view: Omit<ViewSpec, 'paths'> = { read: {}, filter: NO_FILTER },
  ): Promise<void> {
    for (const path of paths) {
      const tab = await this.workspace.open({ ...view, paths: [path] }).catch(this.messenger.report);
      const others = this.settings.values.recent.filter((other) => other !== path);
      if (tab?.canReopen) this.settings.change({ recent: [path, ...others].slice(0, KEPT_RECENT) });
    }
  }

  /** Returns whether they named any path. */
  async openArguments(words: string[], folder: string): Promise<boolean> {
    const parsed = parseArguments(words, { folder, isElectron: true });
    if (!('view' in parsed)) return false;
    if (this.workspace.tabs.length === 0) this.workspace.noCache ||= parsed.view.noCache === true;
    if (parsed.view.paths.length === 0) return false;
    const locate = (path: string): string => (path === '-' ? path : resolve(folder, path));
    const view = await completeView(parsed, locate);
    await this.openPaths(view.paths, view);
    return true;
  }

  openRecent(index: number): Promise<void> {
    return this.openPaths(this.settings.values.recent.slice(index, index + 1));
  }

  async openSample(): Promise<void> {
    const { tasks, engine } = this.workspace;
    const path = join(cacheFolder(), 'sample.log');
    if (!(await stat(path).catch(() => undefined))) {
      await tasks.run('Making the sample', undefined, ({ signal, onProgress }) =>
        engine.writeSample(path, SAMPLE_BYTES, signal, (done) => onProgress({ done, total: SAMPLE_BYTES })),
      );
    }
    await this.openPaths([path]);
  }
}
