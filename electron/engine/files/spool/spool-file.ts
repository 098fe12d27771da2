import { mkdir, open, rm, type FileHandle } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UserError } from '../../../../shared/errors';
import { formatBytes } from '../../../../shared/format';
import { causeOf } from '../../base/errors';
import { cacheFolder, roomOnDisk } from '../../base/folders';
import { ownedName, removeLeftovers } from '../../base/leftovers';
import { writeWhole } from '../../base/safe-write';

const CHECK_EVERY_BYTES = 16 * 1024 * 1024;
const NAME = /^trawl-(\d+)-[0-9a-f]+\.spool$/;
const ADVICE = 'choose another folder with --spool-dir';

let nextId = 1;

const usualFolder = (): string => join(cacheFolder(), 'spool');

/** A spool has a name only for an instant, but a crash can fall in that instant. */
export function removeLeftoverSpools(folder = usualFolder()): Promise<void> {
  return removeLeftovers(folder, NAME);
}

/** A private file with no name, which the system removes when it is closed, however the program ends. */
export class SpoolFile {
  size = 0;
  readonly id = nextId++;
  private checkedUpTo = 0;

  private constructor(
    readonly handle: FileHandle,
    private readonly folder: string,
  ) {}

  /** Unless a folder is chosen, in the cache folder: the system's temporary folder may be memory. */
  static async create(chosen?: string): Promise<SpoolFile> {
    try {
      return await (chosen
        ? SpoolFile.createIn(chosen)
        : SpoolFile.createIn(usualFolder()).catch(() => SpoolFile.createIn(tmpdir())));
    } catch (error) {
      throw new UserError(
        `no temporary file can be made in ${chosen ?? usualFolder()} (${causeOf(error)}); ${ADVICE}`,
      );
    }
  }

  private static async createIn(folder: string): Promise<SpoolFile> {
    await mkdir(folder, { recursive: true, mode: 0o700 });
    await removeLeftoverSpools(folder);
    const path = join(folder, `trawl-${ownedName()}.spool`);
    const handle = await open(path, 'wx+', 0o600);
    await rm(path).catch(() => undefined);
    return new SpoolFile(handle, folder);
  }

  /** Returns where the first piece starts. Several calls may be under way. */
  async append(pieces: Uint8Array[]): Promise<number> {
    const length = pieces.reduce((sum, piece) => sum + piece.length, 0);
    if (this.size + length > this.checkedUpTo) await this.checkRoom(length);
    const start = this.size;
    this.size += length;
    let position = start;
    for (const piece of pieces) {
      await writeWhole(this.handle, piece, position);
      position += piece.length;
    }
    return start;
  }

  private async checkRoom(wanted: number): Promise<void> {
    const { free, room } = await roomOnDisk(this.folder);
    if (room < wanted)
      throw new UserError(
        `reading stopped, as only ${formatBytes(free)} is free in ${this.folder}; ${ADVICE}`,
      );
    this.checkedUpTo = this.size + Math.min(room, CHECK_EVERY_BYTES);
  }
}
