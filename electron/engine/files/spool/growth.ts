import type { FileError } from '../../base/errors';
import type { Handle } from '../../base/snapshot';
import type { FileState } from '../file-state';

/** Growth is announced at most this often, so that a scan gets runs of blocks rather than crumbs. */
const ANNOUNCE_MILLISECONDS = 10;

/** What has come of the files that are being unpacked, until the others are told of it. */
export class Growth {
  private readonly news = new Map<FileState, { bytes: number; handleOf: () => Handle }>();
  private timer?: NodeJS.Timeout;

  constructor(private readonly onAnnounce: () => void) {}

  readonly note = (file: FileState, bytes: number, handleOf: () => Handle): void => {
    this.news.set(file, { bytes, handleOf });
    this.timer ??= setTimeout(this.announce, ANNOUNCE_MILLISECONDS);
  };

  readonly announce = (): void => {
    this.close();
    for (const file of this.news.keys()) this.apply(file);
    this.onAnnounce();
  };

  hasNews(files: FileState[]): boolean {
    return files.some((file) => this.news.has(file));
  }

  end(file: FileState, damage?: FileError): void {
    this.apply(file);
    file.change({ hasEnded: true, damage: damage ?? file.damage });
    this.timer ??= setTimeout(this.announce, ANNOUNCE_MILLISECONDS);
  }

  close(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private apply(file: FileState): void {
    const { bytes, handleOf } = this.news.get(file) ?? {};
    if (this.news.delete(file)) file.change({ bytes, handle: handleOf!() });
  }
}
