import { closeSync, openSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { rgPath } from '@vscode/ripgrep';
import { WindowThreads } from '../../electron/engine';
import { readRange } from '../../electron/engine/base/read';
import { Catalog } from '../../electron/engine/files/catalog';
import type { IndexCache } from '../../electron/engine/files/remember/index-cache';
import type { Executor } from '../../electron/engine/threads/executor';
import type { Pool } from '../../electron/engine/threads/pool';
import { scan } from '../../electron/engine/view/scan';
import { View, type ViewContext } from '../../electron/engine/view/view';
import { NO_FILTER, type FilterSpec } from '../../shared/view-spec';
import { output } from './measure';

export const { signal } = new AbortController();

export function ripgrep(...words: string[]): number {
  const counts = output(rgPath, ['--no-mmap', '--no-config', '--no-filename', '-c', ...words]);
  return counts.split('\n').reduce((sum, count) => sum + Number(count), 0);
}

/** Needs GNU `dd`. */
export function dropFromCache(path: string): void {
  output('dd', [`if=${path}`, 'iflag=nocache', 'count=0']);
}

/** What every section of the benchmark works with. */
export class Workbench {
  readonly bytes: number;

  constructor(
    readonly file: string,
    readonly folder: string,
    readonly pool: Pool,
  ) {
    this.bytes = statSync(file).size;
  }

  /** Whole lines from the file, starting about `share` of the way in. */
  sample(bytes: number, share = 0): string {
    const fd = openSync(this.file, 'r');
    const from = Math.floor(share * this.bytes);
    const text = readRange({ fd }, from, Math.min(this.bytes, from + bytes)).toString();
    closeSync(fd);
    return text.slice(from === 0 ? 0 : text.indexOf('\n') + 1, text.lastIndexOf('\n') + 1);
  }

  /** Drops all that the benchmark has made from the page cache. */
  chill(): void {
    output('sync', []);
    for (const entry of readdirSync(this.folder, { recursive: true, withFileTypes: true }))
      if (entry.isFile()) dropFromCache(join(entry.parentPath, entry.name));
  }

  /** One from about that far into the file. */
  rareId(share = 0.9): string {
    const text = this.sample(2 ** 23, share);
    return /req-[0-9a-f]{8}[0-9a-f-]*/.exec(text)?.[0] ?? 'req-7c1e9b52-40aa-4d6f';
  }

  /** Lends a file made of `piece` over and over. */
  async withFileOf(
    piece: Buffer,
    use: (path: string) => Promise<void>,
    { bytes = this.bytes, head = Buffer.alloc(0) } = {},
  ): Promise<void> {
    const path = join(this.folder, 'made.log');
    const fd = openSync(path, 'w');
    writeFileSync(fd, head);
    for (let written = 0; written < bytes; written += piece.length) writeFileSync(fd, piece);
    closeSync(fd);
    output('sync', []);
    await use(path).finally(() => rmSync(path));
  }

  async withDocument<T>(
    paths: string | string[],
    use: (context: ViewContext) => Promise<T>,
    cache?: IndexCache,
  ): Promise<T> {
    const { pool } = this;
    const lanes = { ...new WindowThreads().lanes(), scan: pool, rows: pool, folders: pool };
    const catalog = new Catalog({
      paths: [paths].flat(),
      read: {},
      lanes,
      cache,
      isStrict: false,
      isWatched: false,
      onNotice: console.log,
      onError: console.error,
    });
    await catalog.open();
    return use({ catalog, lanes, otherViews: () => [] }).finally(() => catalog.close());
  }

  /** A new view each time, so nothing is remembered of the query. */
  async count(
    context: ViewContext,
    filter: Partial<FilterSpec> = {},
    executor: Executor = this.pool,
  ): Promise<number> {
    const view = new View(
      { ...context, lanes: { ...context.lanes, scan: executor } },
      { ...NO_FILTER, ...filter },
    );
    await scan(view, signal);
    return view.totals().matches;
  }
}
