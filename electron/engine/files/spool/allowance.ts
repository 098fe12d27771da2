import { UserError } from '../../../../shared/errors';
import { formatBytes, formatCount } from '../../../../shared/format';
import { MAX_MEMBERS, UNPACKED_BYTES, UNPACKED_RATIO } from '../../../../shared/limits';
import type { Notice } from '../../../../shared/status';
import { FileError } from '../../base/errors';

/** After the user has let it go on, they are asked again at this many times the size. */
const NEXT_QUESTION = 10;

/** How much may come of one file on the disk, with all that is inside it. A small one could otherwise fill the disk. */
export class Allowance {
  private unpacked = 0;
  private members = 0;

  /** `limit` is the user's own. */
  constructor(
    readonly path: string,
    private packed: number,
    private limit?: number,
  ) {}

  get isUsedUp(): boolean {
    return this.unpacked > this.most;
  }

  get question(): Notice {
    const { path, growth } = this;
    return {
      kind: 'question',
      path,
      message: `${path}: unpacking is paused, as ${growth}. Resume goes on.`,
      isError: true,
    };
  }

  get refusal(): FileError {
    return new FileError(
      this.path,
      new UserError(`unpacking stopped, as ${this.growth}; --max-unpacked allows more`),
    );
  }

  private get most(): number {
    return this.limit ?? UNPACKED_BYTES + UNPACKED_RATIO * this.packed;
  }

  private get growth(): string {
    return `its ${formatBytes(this.packed)} come to more than ${formatBytes(this.most)}`;
  }

  /** A pipe's size is known only as it is read. */
  count(unpacked: number, readFromPipe: number): void {
    this.unpacked += unpacked;
    this.packed += readFromPipe;
  }

  countMember(): void {
    if (++this.members > MAX_MEMBERS)
      throw new UserError(`only its first ${formatCount(MAX_MEMBERS)} files are read; --glob chooses fewer`);
  }

  raise(): void {
    this.limit = NEXT_QUESTION * this.unpacked;
  }
}
