import { basename, dirname } from 'node:path';
import type { Session } from '../../engine';
import type { SettingsFile } from './settings-file';

/** The bookmarks of one file. All the tabs that show the file have the same object. */
export interface FileBookmarks {
  path: string;
  /** Absent for a pipe, whose bookmarks are not stored. */
  known?: { bytes: number; fingerprint: number };
  /** Lines from 0, each with its note. */
  notes: Map<number, string>;
  /** The notes of removed bookmarks, which come back if the line is marked again in this run. */
  removed?: Map<number, string>;
}

/** What a log's name keeps through every rotation: `app` of `app.log`, `app.log.1` and `app-2026-03-14.log`. */
function familyOf(path: string): string {
  return `${dirname(path)}\0${basename(path).replace(/(?<=.)(?:\.|[-_]\d{4}-?\d\d-?\d\d).*/s, '')}`;
}

async function isAt(path: string, { known }: FileBookmarks, session: Session): Promise<boolean> {
  return (
    known !== undefined && (await session.fingerprintOf(path, known.bytes))?.earlier === known.fingerprint
  );
}

/** The bookmarks of all files, kept in the settings. A path has several if it has stood for several files. */
export class BookmarkStore {
  /** Goes up when a file that a tab shows may have come to have bookmarks. */
  revision = 0;
  private loaded?: FileBookmarks[];

  constructor(
    private readonly settings: SettingsFile,
    readonly onChange: () => void,
  ) {}

  private get all(): FileBookmarks[] {
    return (this.loaded ??= this.settings.values.bookmarks.map(({ path, lines, notes, ...known }) => {
      const texts = new Map(notes?.map(({ line, text }) => [line, text]));
      return { path, known, notes: new Map(lines.map((line) => [line - 1, texts.get(line) ?? ''])) };
    }));
  }

  get isEmpty(): boolean {
    return this.all.length === 0;
  }

  /** For each of these paths, the bookmarks of the file that is there now, also if it had another name. */
  async find(paths: string[], session: Session): Promise<Map<string, FileBookmarks>> {
    const found = new Map<string, FileBookmarks>();
    const families = new Set(paths.map(familyOf));
    const moved: FileBookmarks[] = [];
    for (const each of this.all.filter(({ path }) => families.has(familyOf(path)))) {
      if (!(await isAt(each.path, each, session))) moved.push(each);
      else if (!found.has(each.path)) found.set(each.path, each);
    }
    for (const each of moved) {
      const family = familyOf(each.path);
      for (const path of paths.filter((other) => !found.has(other) && familyOf(other) === family)) {
        if (!(await isAt(path, each, session))) continue;
        found.set(path, each);
        break;
      }
    }
    return found;
  }

  /** Stores a change that was made to them, with the file's name and size as they are now. */
  async keep(changed: FileBookmarks, path: string, session: Session): Promise<void> {
    const { known } = changed;
    const { bytes = 0, now, earlier } = (await session.fingerprintOf(path, known?.bytes ?? 0)) ?? {};
    // Another file may just have taken the name.
    if (now !== undefined && (!known || earlier === known.fingerprint))
      Object.assign(changed, { path, known: { bytes, fingerprint: now } });
    if (!changed.known) return;
    this.loaded = [changed, ...this.all.filter((other) => other !== changed)];
    this.settings.change({
      bookmarks: this.all
        .filter(({ notes }) => notes.size > 0)
        .map((each) => {
          const lines = [...each.notes].map(([line, text]) => ({ line: line + 1, text }));
          return {
            path: each.path,
            ...each.known!,
            lines: lines.map(({ line }) => line),
            notes: lines.filter(({ text }) => text),
          };
        }),
    });
    if (known) return;
    this.revision++;
    this.onChange();
  }
}
