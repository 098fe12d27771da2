import { UserError } from '../../../shared/errors';
import { formatCount } from '../../../shared/format';
import { MAX_BOOKMARKS } from '../../../shared/limits';
import type { LineRef } from '../../../shared/rows';
import type { Bookmark } from '../../../shared/status';
import type { Browser, Session } from '../../engine';
import type { Settings } from './format';
import type { SettingsFile } from './settings-file';

/** Lines from 0, each with its note. */
type Notes = Map<number, string>;

/** The bookmarks of one document. They are stored by file, whichever tab or folder shows it. */
export class Bookmarks {
  /** By file id. Only files that have any, or stored ones that are being checked. */
  private readonly lines = new Map<number, Notes>();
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

  rowsIn({ screen }: Browser): Bookmark[] {
    const refs = [...this.lines].flatMap(([fileId, lines]) =>
      [...lines.keys()].map((line) => ({ fileId, line })),
    );
    return screen
      .rowsOf(refs)
      .map(({ ref, row }) => ({ ref, row, note: this.lines.get(ref.fileId)?.get(ref.line) || undefined }));
  }

  toggle(ref: LineRef): Promise<void> {
    return this.set(ref, this.lines.get(ref.fileId)?.has(ref.line) ? undefined : '');
  }

  /** With no note, not even an empty one, the line is no bookmark. */
  async set({ fileId, line }: LineRef, note: string | undefined): Promise<void> {
    const path = this.session.files().find(({ id }) => id === fileId)?.path;
    if (path === undefined) return;
    const lines = this.linesOf(fileId);
    if (note === undefined) lines.delete(line);
    else if (lines.has(line) || lines.size < MAX_BOOKMARKS) lines.set(line, note);
    else throw new UserError(`A file can have at most ${formatCount(MAX_BOOKMARKS)} bookmarks`);
    this.onChange();
    const { bytes = 0, now: fingerprint } = (await this.session.fingerprintOf(path, 0)) ?? {};
    if (fingerprint === undefined) return;
    const others = this.settings.values.bookmarks.filter((other) => other.path !== path);
    const all = [...lines].map(([each, text]) => ({ line: each + 1, text }));
    const own = {
      path,
      bytes,
      fingerprint,
      lines: all.map((each) => each.line),
      notes: all.filter(({ text }) => text),
    };
    this.settings.change({ bookmarks: lines.size > 0 ? [own, ...others] : others });
  }

  private linesOf(fileId: number): Notes {
    if (!this.lines.has(fileId)) this.lines.set(fileId, new Map());
    return this.lines.get(fileId)!;
  }

  private async restore(lines: Notes, stored: Settings['bookmarks'][number]): Promise<void> {
    if ((await this.session.fingerprintOf(stored.path, stored.bytes))?.earlier !== stored.fingerprint) return;
    const notes = new Map(stored.notes?.map(({ line, text }) => [line, text]));
    for (const line of stored.lines) lines.set(line - 1, notes.get(line) ?? '');
    this.onChange();
  }
}
