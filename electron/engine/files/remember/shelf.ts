import { ownedName } from '../../base/leftovers';
import { toPages } from '../../worker/remember/pages';
import type { Segment } from '../../worker/remember/segment';
import type { File } from '../file';
import { stateOf } from '../file-state';
import { SpoolFile } from '../spool/spool-file';
import type { Addition } from './write-entry';

/** Keeps segments in nameless files, for as long as their file is open and has a use for them. */
export class Shelf {
  private readonly kept = new Map<Segment, { file: File; spool: SpoolFile }>();

  constructor(private readonly folder?: string) {}

  /** Puts a segment in the place of any from its first block on. */
  async add(file: File, { first, blocks, content }: Addition): Promise<void> {
    if (blocks === 0) return;
    const { segments: before } = file;
    const spool = await SpoolFile.create(this.folder);
    const segment = { path: ownedName(), fd: spool.handle.fd, first, blocks };
    try {
      for (const piece of toPages(segment.path, content)) await spool.append([piece]);
      // The file may have been read in another way meanwhile.
      if (file.segments === before)
        stateOf(file).segments = [...before.filter((each) => each.first < first), segment];
    } finally {
      this.kept.set(segment, { file, spool });
      this.tidy();
    }
  }

  /** Gives back the room of those that are no longer used. A task that still reads one fails its checksum. */
  tidy(all = false): void {
    for (const [segment, { file, spool }] of this.kept) {
      if (!all && !file.isDropped && file.segments.includes(segment)) continue;
      this.kept.delete(segment);
      spool.handle.close().catch(() => undefined);
    }
  }
}
