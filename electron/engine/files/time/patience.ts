import type { File } from '../file';
import type { Timing } from './timing';

// When a file has shown enough of itself for a verdict on its time.

/** Of a pipe or an archive whose end does not matter. */
const ENOUGH_BYTES = 1024 * 1024;
/** A verdict on fewer lines is taken again at every append; any other, when the file has doubled. */
const SURE_LINES = 50;
/** A followed file may well start with a banner. */
const BANNER_LINES = 200;
const TICK_MILLISECONDS = 150;
/** How long a prompt answer waits for the end of a pipe that is not rushing: briefly, unless the end tells the time. */
const WAIT_MILLISECONDS = { usual: 300, forEnd: 4000 };
const RUSHING_BYTES_PER_TICK = 128 * 1024;

/** The window shows a verdict at once, and takes another as the file grows. */
export function isOutgrown(file: File, { size, wasGrowing, verdict }: Timing): boolean {
  return (
    wasGrowing !== file.isGrowing ||
    (file.size !== size && (file.size >= 2 * size || verdict.lines < SURE_LINES))
  );
}

/** An answer may have begun on a banner. That is little enough to be still in hand, and to be judged again with what follows. */
export function mayHaveBegunALog(file: File, { size, verdict }: Timing): boolean {
  const wasBanner =
    verdict.rule.layouts.length === 0 && verdict.lines < BANNER_LINES && size < file.layout.blockBytes;
  return wasBanner && file.size !== size;
}

/** An answer cannot be taken back, so it keeps the stamps that it has found in a file. */
export class Patience {
  /** The last stamp tells the clock, the year, or the day of a typed time. */
  needsEnd = false;
  /** With no time there could be no answer, so a banner is waited out. */
  needsStamps = false;
  private readonly overdue = new WeakSet<File>();

  mayJudge(file: File, earlier?: Timing): boolean {
    if (!file.isGrowing) return true;
    if (this.overdue.has(file)) return true;
    return !this.needsEnd && file.size >= ENOUGH_BYTES && !earlier;
  }

  isFinal(file: File, { verdict, wasGrowing }: Timing): boolean {
    const hasTime = verdict.rule.layouts.length > 0;
    const isTelling = verdict.lines > 0 && (hasTime || !this.needsStamps || verdict.lines >= BANNER_LINES);
    if (file.kind === 'plain') return isTelling || !file.withholdsOpenLine;
    return !wasGrowing || (this.overdue.has(file) ? isTelling : !verdict.guessedOrder);
  }

  /** For an answer that does not wait for the end. Tells of each pipe that has been waited for long enough. */
  watch(files: () => readonly File[], onOverdue: (file: File) => void): void {
    const seen = new Map<File, { bytes: number; quiet: number }>();
    const timer = setInterval(() => {
      const waiting = files().filter(
        (file) => file.kind === 'stream' && file.isGrowing && !this.overdue.has(file),
      );
      if (waiting.length === 0) clearInterval(timer);
      for (const file of waiting.filter(({ bytes }) => bytes > 0)) {
        const { bytes = 0, quiet = 0 } = seen.get(file) ?? {};
        const now = {
          bytes: file.bytes,
          quiet: file.bytes - bytes > RUSHING_BYTES_PER_TICK ? 0 : quiet + TICK_MILLISECONDS,
        };
        seen.set(file, now);
        if (now.quiet < WAIT_MILLISECONDS[this.needsEnd ? 'forEnd' : 'usual']) continue;
        this.overdue.add(file);
        onOverdue(file);
      }
    }, TICK_MILLISECONDS).unref();
  }
}
