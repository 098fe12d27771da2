import { rm, stat, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Messenger } from '../messenger';
import { isOneDocument } from '../split';
import type { Workspace } from '../workspace';
import type { StoredTab } from './format';
import type { SettingsFile } from './settings-file';

/** A run that has lasted this long after reopening its tabs was not brought down by them. */
const PROBATION_MILLISECONDS = 15_000;

/** Keeps the open tabs from one run to the next. */
export class TabMemory {
  private readonly marker: string;
  private isRestoring = false;

  constructor(
    private readonly workspace: Workspace,
    private readonly settings: SettingsFile,
    private readonly messenger: Messenger,
    folder: string,
  ) {
    this.marker = join(folder, 'reopening');
    workspace.onArranged = () => this.store();
  }

  async restore(): Promise<void> {
    const { tabs, active, split } = this.settings.values.workspace;
    if (tabs.length === 0) return;
    if (await stat(this.marker).catch(() => undefined)) {
      this.workspace.closed = tabs;
      this.messenger.report(
        new Error('Trawl did not get through its last start, so its tabs have been left closed.'),
      );
      return this.endProbation();
    }
    await writeFile(this.marker, '').catch(() => undefined);
    setTimeout(() => void this.endProbation(), PROBATION_MILLISECONDS).unref();
    this.isRestoring = true;
    const twinAt = split?.isOneDocument ? split.right : -1;
    // Each by itself, so that a share that does not answer holds up no other.
    const opened = await Promise.all(
      tabs.map(async (tab, at) =>
        at === twinAt ? undefined : this.workspace.open(tab, tab.place).catch(this.messenger.report),
      ),
    );
    const [left, right] = [split?.left, split?.right].map((at) => opened[at ?? -1] ?? undefined);
    if (split && left && (right ?? tabs[twinAt])) {
      const beside = right ?? this.workspace.openTwin(left, tabs[twinAt]!.filter, tabs[twinAt]!.place);
      this.workspace.setSplit({ left, right: (opened[split.right] = beside), isInStep: split.isInStep });
    }
    this.isRestoring = false;
    this.workspace.activate(opened[active] ?? this.workspace.active);
  }

  endProbation(): Promise<void> {
    return rm(this.marker, { force: true }).catch(() => undefined);
  }

  private store(): void {
    if (this.isRestoring) return;
    const kept = this.workspace.tabs.filter((tab) => tab.canReopen);
    const tabs = kept.map((tab): StoredTab => tab.toStored());
    const { active, split } = this.workspace;
    const stored =
      split?.left.canReopen && split.right.canReopen
        ? {
            left: kept.indexOf(split.left),
            right: kept.indexOf(split.right),
            isOneDocument: isOneDocument(split),
            isInStep: split.isInStep,
          }
        : undefined;
    this.settings.change({ workspace: { tabs, active: Math.max(0, kept.indexOf(active!)), split: stored } });
  }
}
