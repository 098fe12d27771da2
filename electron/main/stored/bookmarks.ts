import { UserError } from '../../../shared/errors';
import { formatCount } from '../../../shared/format';
import { MAX_BOOKMARKS } from '../../../shared/limits';
import type { LineRef } from '../../../shared/rows';
import type { Bookmark } from '../../../shared/status';
import type { Browser, Session } from '../../engine';
import type { BookmarkStore, FileBookmarks } from './bookmark-store';

/** The bookmarks of one document: those of each of its files. */
export class Bookmarks {
  /** By file id. Only files that have or had any. */
  private readonly files = new Map<number, FileBookmarks>();
  private soughtAt = '';
  private seeking = Promise.resolve();

  constructor(
    private readonly session: Session,
    private readonly store: BookmarkStore,
  ) {}

  /** Takes up what is stored, whenever the files or the store have changed. */
  update(filesVersion: string): void {
    const version = `${filesVersion} ${this.store.revision}`;
    if (version === this.soughtAt || this.store.isEmpty) return;
    this.soughtAt = version;
    this.seeking = this.seeking
      .then(() => (version === this.soughtAt ? this.seek() : undefined))
      .catch(() => undefined);
  }

  rowsIn({ screen }: Browser): Bookmark[] {
    const refs = [...this.files].flatMap(([fileId, { notes }]) =>
      [...notes.keys()].map((line) => ({ fileId, line })),
    );
    return screen.rowsOf(refs).map(({ ref, row }) => ({ ref, row, note: this.noteOn(ref) || undefined }));
  }

  /** With `onlyAdds`, one that is there stays. */
  async toggle(ref: LineRef, onlyAdds = false): Promise<void> {
    await this.seeking;
    const own = this.files.get(ref.fileId);
    const note = this.noteOn(ref);
    if (note === undefined) return this.change(ref, own?.removed?.get(ref.line) ?? '');
    if (onlyAdds) return;
    (own!.removed ??= new Map()).set(ref.line, note);
    return this.change(ref, undefined);
  }

  async setNote(ref: LineRef, note: string): Promise<void> {
    await this.seeking;
    return this.change(ref, note);
  }

  private noteOn({ fileId, line }: LineRef): string | undefined {
    return this.files.get(fileId)?.notes.get(line);
  }

  /** With no note, not even an empty one, the line is no bookmark. */
  private async change({ fileId, line }: LineRef, note: string | undefined): Promise<void> {
    const path = this.session.files().find(({ id }) => id === fileId)?.path;
    if (path === undefined) return;
    const own = this.files.get(fileId) ?? { path, notes: new Map<number, string>() };
    this.files.set(fileId, own);
    if (note === undefined) own.notes.delete(line);
    else if (own.notes.has(line) || own.notes.size < MAX_BOOKMARKS) own.notes.set(line, note);
    else throw new UserError(`A file can have at most ${formatCount(MAX_BOOKMARKS)} bookmarks`);
    this.store.onChange();
    await this.store.keep(own, path, this.session);
  }

  private async seek(): Promise<void> {
    const files = this.session.files().filter(({ id }) => !this.files.has(id));
    const found = await this.store.find(
      files.map(({ path }) => path),
      this.session,
    );
    const theirs = files.filter(({ path }) => found.has(path));
    for (const { id, path } of theirs) this.files.set(id, found.get(path)!);
    if (theirs.length > 0) this.store.onChange();
  }
}
