import { UserError } from '../../../shared/errors';
import { formatCount } from '../../../shared/format';
import { MAX_BOOKMARKS } from '../../../shared/limits';
import type { LineRef, RowRef } from '../../../shared/rows';
import type { Session } from '../../engine';
import type { Settings } from './format';
import type { SettingsFile } from './settings-file';

/** The bookmarks of one tab. They are stored by file, whichever tab or folder shows it. */
export class Bookmarks {
  /** By file id, lines from 0. Only files that have any, or stored ones that are being checked. */
  private readonly lines = new Map<number, Set<number>>();
  private restoredAt?: number;

  constructor(
    private readonly session: Session,
    private readonly settings: SettingsFile,
    private readonly onChange: () => void,
  ) {}

  /** Takes up what is stored for files that have come since the last `contentId`. */
  update(contentId: number): void {
    if (contentId === this.restoredAt || this.settings.values.bookmarks.length === 0) return;
    this.restoredAt = contentId;
    const byPath = new Map(this.settings.values.bookmarks.map((stored) => [stored.path, stored]));
    for (const { id, path } of this.session.files()) {
      const stored = byPath.get(path);
      if (stored && !this.lines.has(id)) this.restore(this.linesOf(id), stored).catch(() => undefined);
    }
  }

  rows(): RowRef[] {
    const refs = [...this.lines].flatMap(([fileId, lines]) => [...lines].map((line) => ({ fileId, line })));
    return this.session.browser.screen.rowsOf(refs);
  }

  async toggle({ fileId, line }: LineRef): Promise<void> {
    const path = this.session.files().find(({ id }) => id === fileId)?.path;
    if (path === undefined) return;
    const lines = this.linesOf(fileId);
    if (!lines.delete(line)) {
      if (lines.size >= MAX_BOOKMARKS)
        throw new UserError(`A file can have at most ${formatCount(MAX_BOOKMARKS)} bookmarks`);
      lines.add(line);
    }
    this.onChange();
    const { bytes = 0, now: fingerprint } = (await this.session.fingerprintOf(path, 0)) ?? {};
    if (fingerprint === undefined) return;
    const others = this.settings.values.bookmarks.filter((other) => other.path !== path);
    const own = { path, bytes, fingerprint, lines: [...lines].map((each) => each + 1) };
    this.settings.change({ bookmarks: lines.size > 0 ? [own, ...others] : others });
  }

  private linesOf(fileId: number): Set<number> {
    if (!this.lines.has(fileId)) this.lines.set(fileId, new Set());
    return this.lines.get(fileId)!;
  }

  private async restore(lines: Set<number>, stored: Settings['bookmarks'][number]): Promise<void> {
    if ((await this.session.fingerprintOf(stored.path, stored.bytes))?.earlier !== stored.fingerprint) return;
    for (const line of stored.lines) lines.add(line - 1);
    this.onChange();
  }
}
