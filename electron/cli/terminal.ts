import { fstatSync, writeSync } from 'node:fs';
import { constants } from 'node:os';
import { isatty } from 'node:tty';
import { showControls } from '../../shared/placeholders';
import { describeProgress, percentOf, type Progress } from '../../shared/progress';
import { codeOf, encodeName, FileError } from '../engine/system';

export const STDOUT = 1;
const STDERR = 2;
const CLEAR_LINE = '\r\x1b[K';
/** Work that ends sooner shows no progress at all. */
const PROGRESS_DELAY_MILLISECONDS = 400;
const BAR_WIDTH = 24;

/** Asking `node:tty` loads it, which a pipe or a file is spared. */
const leadsToTerminal = (fd: number): boolean =>
  (process.platform === 'win32' || fstatSync(fd).isCharacterDevice()) && isatty(fd);

export const isTerminal: boolean = leadsToTerminal(STDOUT);
let showsProgress = false;

/** The reader has gone, as `head` does once it has enough. */
export class ClosedPipe extends Error {}

/** Nothing can be said about a standard error that fails. */
function writeError(text: string): Promise<void> {
  return writeInTurn(STDERR, Buffer.from(text)).catch(() => undefined);
}

function clearProgress(): void {
  if (showsProgress) void writeError(CLEAR_LINE);
  showsProgress = false;
}

/** A name or a value as it may be written to standard output: on a terminal, it cannot carry escapes. */
export function forOutput(text: string): string {
  return isTerminal ? showControls(text) : text;
}

/** Writes that have had to wait, so that later ones stay behind them. */
let backlog: Promise<void> | undefined;

/** A descriptor that someone has made non-blocking may be full. Only its stream can wait for room without polling. */
async function writeWhole(fd: typeof STDOUT | typeof STDERR, bytes: Uint8Array): Promise<void> {
  let written = 0;
  try {
    while (written < bytes.length) written += writeSync(fd, bytes, written);
  } catch (error) {
    if (codeOf(error) !== 'EAGAIN') throw error;
    const stream = fd === STDOUT ? process.stdout : process.stderr;
    // The callback has the error too.
    if (stream.listenerCount('error') === 0) stream.on('error', () => undefined);
    await new Promise<void>((resolve, reject) =>
      stream.write(bytes.subarray(written), (failure) => (failure ? reject(failure) : resolve())),
    );
  }
}

function writeInTurn(fd: typeof STDOUT | typeof STDERR, bytes: Uint8Array): Promise<void> {
  const writing = backlog ? backlog.then(() => writeWhole(fd, bytes)) : writeWhole(fd, bytes);
  const last: Promise<void> = (backlog = writing
    .catch(() => undefined)
    .then(() => void (backlog === last && (backlog = undefined))));
  return writing;
}

/** Resolves once all that has been reported is out. */
export async function flush(): Promise<void> {
  await backlog;
}

export async function writeOut(data: string | Uint8Array): Promise<void> {
  const bytes = typeof data === 'string' ? Buffer.from(encodeName(data)) : data;
  if (isTerminal) {
    clearProgress();
    await backlog;
    // Only the stream knows how to write Unicode to a Windows console.
    return new Promise((resolve) => process.stdout.write(bytes, () => resolve()));
  }
  await writeInTurn(STDOUT, bytes).catch((error: unknown) => {
    throw codeOf(error) === 'EPIPE' || codeOf(error) === 'EOF'
      ? new ClosedPipe()
      : new FileError('standard output', error);
  });
}

/** One line on standard error. Only an indented command may follow on a line of its own. */
export function report(message: string): void {
  const lines = message.split(/\n(?= {2}sudo )/).map(showControls);
  clearProgress();
  void writeError(`trawl: ${lines.join('\n')}\n`);
}

function drawProgress(read: () => string | undefined): () => void {
  const timer = setInterval(() => {
    const line = read();
    if (!line) return clearProgress();
    // A line that wraps cannot be drawn over.
    void writeError(`${CLEAR_LINE}${line.slice(0, (process.stderr.columns || Infinity) - 1)}`);
    showsProgress = true;
  }, PROGRESS_DELAY_MILLISECONDS).unref();
  return () => {
    clearInterval(timer);
    clearProgress();
  };
}

/** Shows progress on standard error, if that is a terminal, until the returned function is called. */
export function showProgress(read: () => Progress | undefined): () => void {
  if (!leadsToTerminal(STDERR)) return () => undefined;
  return drawProgress(() => {
    const progress = read();
    return progress && `${progress.label} ${describeProgress(progress)}`;
  });
}

function withBar(progress: Progress): string {
  const percent = percentOf(progress);
  const bar =
    percent === undefined ? '' : `[${'#'.repeat((percent * BAR_WIDTH) / 100).padEnd(BAR_WIDTH, '-')}] `;
  return `${progress.label} ${bar}${describeProgress(progress)}`;
}

/** A bar on a terminal. A log gets a line for each tenth, since a download may take many minutes. */
export function showDownload(): { update: (progress: Progress) => void; stop: () => void } {
  let latest: Progress | undefined;
  if (leadsToTerminal(STDERR))
    return { update: (progress) => (latest = progress), stop: drawProgress(() => latest && withBar(latest)) };
  const stepOf = ({ done, total }: Progress): number =>
    Math.floor(total ? (10 * done) / total : done / 2 ** 24);
  const update = (progress: Progress): void => {
    if (!latest || stepOf(progress) > stepOf(latest)) void writeError(`${withBar(progress)}\n`);
    latest = progress;
  };
  return { update, stop: () => undefined };
}

/** Exiting, unlike being killed, removes an unfinished file. Holds until the returned function is called. */
export function exitOnSignals(): () => void {
  const names = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
  const exit = (name: (typeof names)[number]): void => {
    clearProgress();
    process.exit(128 + constants.signals[name]);
  };
  for (const name of names) process.on(name, exit);
  return () => names.forEach((name) => process.off(name, exit));
}
