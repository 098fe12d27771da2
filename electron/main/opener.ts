import { stat } from 'node:fs/promises';
import { resolve } from 'node:path';
import { SAMPLE_BYTES } from '../../shared/sample';
import { NO_FILTER, type ViewSpec } from '../../shared/view-spec';
import { completeView, parseArguments } from '../arguments/parse';
import type { Messenger } from './messenger';
import { sampleFolder } from './sample-folder';
import type { SettingsFile } from './stored/settings-file';
import type { Tab } from './tab';
import type { Workspace } from './workspace';

const KEPT_RECENT = 12;

/** Every way in which the user opens a file. */
export class Opener {
  constructor(
    private readonly workspace: Workspace,
    private readonly messenger: Messenger,
    private readonly settings: SettingsFile,
  ) {}

  /** A tab for each path, unless they are to be merged. One that cannot be opened is reported, and the rest still open. */
  async openPaths(
    paths: string[],
    view: Omit<ViewSpec, 'paths'> = { read: {}, filter: NO_FILTER },
  ): Promise<void> {
    const opened: Tab[] = [];
    for (const some of view.filter.merge ? [paths] : paths.map((path) => [path])) {
      const tab = await this.workspace.open({ ...view, paths: some }).catch(this.messenger.report);
      const others = this.settings.values.recent.filter((other) => !some.includes(other));
      if (tab?.canReopen) this.settings.change({ recent: [...some, ...others].slice(0, KEPT_RECENT) });
      if (tab) opened.push(tab);
    }
    if (opened.length > 1) this.workspace.offerToMerge(opened);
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
    const path = sampleFolder();
    if (!(await stat(path).catch(() => undefined))) {
      await tasks.run('Making the sample', undefined, ({ signal, onProgress }) =>
        engine.writeSample(path, signal, (done) => onProgress({ done, total: SAMPLE_BYTES })),
      );
    }
    await this.openPaths([path], { read: {}, filter: { ...NO_FILTER, merge: true } });
  }
}
