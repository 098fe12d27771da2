import { mkdtempSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { vi } from 'vitest';
import type { Notice } from '../../../shared/status';
import { NO_FILTER } from '../../../shared/view-spec';
import type { Layout } from '../base/snapshot';
import { IndexCache } from '../files/remember/index-cache';
import { Engine } from '../session/engine';
import type { Controls } from '../session/job-runner';
import type { PrintStyle } from '../session/jobs';
import type { Session, SessionEvents, SessionSpec } from '../session/session';
import type { Threads } from '../threads/lanes';
import { TerminalThreads } from '../threads/terminal-threads';
import { scratchFolder } from './harness';

// Sessions opened and driven as the window and the terminal do it. Only the threads and the block sizes differ.

export interface Bench {
  threads?: Threads;
  layout?: Layout;
}

type Spec = Partial<SessionSpec> & { paths: string[] };

export const newFolder = (): string => mkdtempSync(join(scratchFolder, 'folder-'));

export function folderOf(contents: Record<string, string | Uint8Array>): string {
  const folder = newFolder();
  for (const [name, content] of Object.entries(contents)) writeFileSync(join(folder, name), content);
  return folder;
}

export const TEXT_STYLE: PrintStyle = {
  lineNumbers: false,
  withPaths: false,
  placeholders: false,
  marksGaps: false,
};

export const until = (test: () => unknown): Promise<unknown> =>
  vi.waitUntil(test, { timeout: 30_000, interval: 2 });

/** Rejects if any work that nobody awaits has failed. */
async function withSession<T>(
  spec: SessionSpec,
  bench: Bench,
  events: Partial<SessionEvents>,
  use: (session: Session) => Promise<T>,
): Promise<T> {
  const engine = new Engine(
    bench.threads ?? new TerminalThreads(),
    new IndexCache(join(scratchFolder, 'cache')),
    bench.layout,
  );
  const errors: unknown[] = [];
  const session = engine.open(spec, { ...events, onError: (error) => errors.push(error) });
  try {
    await session.opened;
    const result = await use(session);
    if (errors.length > 0) throw errors[0];
    return result;
  } finally {
    await engine.close(session);
  }
}

export function inWindow<T>(spec: Spec, bench: Bench, use: (session: Session) => Promise<T>): Promise<T> {
  return withSession(
    { read: {}, spoolFolder: scratchFolder, ...spec, purpose: 'browse' },
    bench,
    {},
    (session) => {
      session.browser.suspend(false);
      return use(session);
    },
  );
}

/** What a job has written so far, and the means to end it. */
export class Terminal {
  readonly notices: string[] = [];
  private readonly pieces: Buffer[] = [];
  private readonly controller = new AbortController();
  readonly controls: Controls = {
    signal: this.controller.signal,
    onOutput: (bytes) => Promise.resolve(void this.pieces.push(Buffer.from(bytes))),
  };

  get text(): string {
    return Buffer.concat(this.pieces).toString();
  }

  stop(): void {
    this.controller.abort();
  }
}

export function inTerminal<T>(
  spec: Spec,
  bench: Bench,
  use: (session: Session, terminal: Terminal) => Promise<T>,
): Promise<T> {
  const terminal = new Terminal();
  const onNotice = ({ message }: Notice): number => terminal.notices.push(message);
  return withSession(
    { read: {}, spoolFolder: scratchFolder, ...spec, purpose: 'answer' },
    bench,
    { onNotice },
    (session) => use(session, terminal),
  );
}

/** Prints and follows until `use` is done. Rejects if the terminal would have reported an error. */
export function following(
  spec: Spec,
  bench: Bench,
  use: (terminal: Terminal) => Promise<void>,
  filter = NO_FILTER,
): Promise<void> {
  return inTerminal({ ...spec, follows: true }, bench, async (session, terminal) => {
    const printing = session.jobs.print({ filter }, TEXT_STYLE, terminal.controls);
    await Promise.race([use(terminal), printing]);
    terminal.stop();
    await printing.catch(() => undefined);
    const error = session.notices().find(({ isError }) => isError);
    if (error) throw new Error(error.message);
  });
}
