import { UserError } from '../../../shared/errors';
import { formatCount } from '../../../shared/format';
import { MAX_BOOKMARKS } from '../../../shared/limits';
import type { Document } from '../../engine/files/document';
import type { File } from '../../engine/files/file';
import type { Executor } from '../../engine/threads/executor';
import type { Inspection } from '../../engine/worker/disk/inspect';
import type { Settings } from './format';
import type { SettingsFile } from './settings-file';

/** Bookmarks belong to a file, whichever tab or folder shows it. Lines count from 0 here. */
export class Bookmarks {
  private readonly lines = new WeakMap<File, Set<number>>();
  private byPath?: Map<string, Settings['bookmarks'][number]>;

  constructor(
    private readonly settings: SettingsFile,
    private readonly executor: Executor,
    private readonly onChange: () => void,
  ) {
    settings.onChange(({ bookmarks }) => bookmarks && (this.byPath = undefined));
  }

  /** In order. Those that the index has not reached are left out. */
  positionsIn({ files }: Document): number[] {
    const positions: number[] = [];
    let start = 0;
    for (const file of files) {
      for (const line of this.linesOf(file)) if (line < file.lineCount) positions.push(start + line);
      start += file.lineCount;
    }
    return positions.sort((a, b) => a - b);
  }

  async toggle(document: Document, position: number): Promise<void> {
    const place = document.placeOf(position);
    if (!place) return;
    const { file, line } = place;
    const lines = this.linesOf(file);
    if (!lines.delete(line)) {
      if (lines.size >= MAX_BOOKMARKS)
        throw new UserError(`A file can have at most ${formatCount(MAX_BOOKMARKS)} bookmarks`);
      lines.add(line);
    }
    this.onChange();
    const { size: bytes = 0, fingerprint } = (await this.inspect(file, 0)) ?? {};
    if (fingerprint === undefined) return;
    const others = this.settings.values.bookmarks.filter(({ path }) => path !== file.path);
    const own = { path: file.path, bytes, fingerprint, lines: [...lines].map((each) => each + 1) };
    this.settings.change({ bookmarks: lines.size > 0 ? [own, ...others] : others });
  }

  private linesOf(file: File): Set<number> {
    let lines = this.lines.get(file);
    if (!lines) {
      this.lines.set(file, (lines = new Set()));
      void this.restore(file, lines);
    }
    return lines;
  }

  private async restore(file: File, lines: Set<number>): Promise<void> {
    this.byPath ??= new Map(this.settings.values.bookmarks.map((stored) => [stored.path, stored]));
    const stored = this.byPath.get(file.path);
    if (!stored || (await this.inspect(file, stored.bytes))?.earlierFingerprint !== stored.fingerprint)
      return;
    for (const line of stored.lines) lines.add(line - 1);
    this.onChange();
  }

  private async inspect({ path }: File, earlierSize: number): Promise<Inspection | undefined> {
    const [result] = await this.executor.run(
      'inspect',
      [{ path, earlierSize }],
      new AbortController().signal,
    );
    return result?.value;
  }
}
