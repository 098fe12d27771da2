import { writeSync } from 'node:fs';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { showControls } from '../../shared/placeholders';
import { describeProgress, type Progress } from '../../shared/progress';
import { codeOf, encodeName, FileError } from '../engine/system';

export const STDOUT = 1;
const STDERR = 2;
const CLEAR_LINE = '\r\x1b[K';
/** Work that ends sooner shows no progress at all. */
const PROGRESS_DELAY_MILLISECONDS = 400;

export const isTerminal: boolean = isatty(STDOUT);
let showsProgress = false;

/** The reader has gone, as `head` does once it has enough. */
export class ClosedPipe extends Error {}

function clearProgress(): void {
  if (showsProgress) writeSync(STDERR, CLEAR_LINE);
  showsProgress = false;
}

/** A name or a value as it may be written to standard output: on a terminal, it cannot carry escapes. */
export function forOutput(text: string): string {
  return isTerminal ? showControls(text) : text;
}

export async function writeOut(data: string | Uint8Array): Promise<void> {
  const bytes = typeof data === 'string' ? Buffer.from(encodeName(data)) : data;
  if (isTerminal) {
    clearProgress();
    // Only the stream knows how to write Unicode to a Windows console.
    return new Promise((resolve) => process.stdout.write(bytes, () => resolve()));
  }
  for (let written = 0; written < bytes.length;) {
    try {
      written += writeSync(STDOUT, bytes, written);
    } catch (error) {
      if (codeOf(error) === 'EPIPE' || codeOf(error) === 'EOF') throw new ClosedPipe();
      if (codeOf(error) !== 'EAGAIN') throw new FileError('standard output', error);
      await sleep(1);
    }
  }
}

/** One line on standard error. Only an indented command may follow on a line of its own. */
export function report(message: string): void {
  clearProgress();
  writeSync(
    STDERR,
    `trawl: ${message
      .split(/\n(?= {2}sudo )/)
      .map(showControls)
      .join('\n')}\n`,
  );
}

/** Shows progress on standard error, if that is a terminal, until the returned function is called. */
export function showProgress(read: () => Progress | undefined): () => void {
  if (!isatty(STDERR)) return () => undefined;
  const timer = setInterval(() => {
    const progress = read();
    if (!progress) return clearProgress();
    writeSync(STDERR, `${CLEAR_LINE}${progress.label} ${describeProgress(progress)}`);
    showsProgress = true;
  }, PROGRESS_DELAY_MILLISECONDS).unref();
  return () => {
    clearInterval(timer);
    clearProgress();
  };
}

/** Exiting, unlike being killed, removes an unfinished file. */
export function exitOnSignals(): void {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.on(name, () => process.exit(128 + constants.signals[name]));
}
