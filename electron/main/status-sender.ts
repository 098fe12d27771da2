import type { FirstMatches } from '../../shared/ipc';
import type { WorkspaceStatus } from '../../shared/status';

/** Often enough for a count to look live, seldom enough to leave the cores to the scan. */
const INTERVAL_MILLISECONDS = 80;
/** A new filter's first matches come sooner than this. Saying "none yet" before would only flicker. */
const FIRST_MATCHES_MILLISECONDS = 40;
const SHORTEST_REST_MILLISECONDS = 8;
const FRAME_MILLISECONDS = 16;
const SCREENFUL = 100;

/** What the page should hear of at once: the first rows of a view, and any start or end of work. */
function milestones({ tabs, activeId, task, split }: WorkspaceStatus): string {
  const fill = (rows = 0): number => Math.sign(rows) + Number(rows > SCREENFUL);
  const tab = tabs.find(({ id }) => id === activeId);
  const { matches } = tab ?? {};
  const outcome =
    !matches || matches.rows > 0 || matches.isFinal
      ? [tab?.filterId, fill(matches?.rows), matches?.isFinal, matches?.sorted?.id]
      : 'none yet';
  return JSON.stringify([
    tabs.length,
    activeId,
    split,
    [tab?.findId, fill(tab?.found?.count), tab?.found?.isFinal],
    task?.label,
    fill(tab?.lineCount),
    tab?.isPaused,
    tab?.hasWork,
    tab?.fileId,
    tabs.filter(({ isWaiting }) => isWaiting).length,
    tab?.summary?.state,
    tab?.templates?.state,
    tab?.templates?.hasList,
    tab?.partValues?.state,
    tab?.time?.id,
    tab?.isMerged,
    tab?.remembered?.isBuilding,
    fill(tab?.records?.rows),
    outcome,
  ]);
}

/** What the user has just done, and is waiting to see. Any other milestone can wait for the next frame. */
function answersIn({ tabs, activeId, task, split }: WorkspaceStatus): string {
  const { filterId, findId, matches, lineCount } = tabs.find(({ id }) => id === activeId) ?? {};
  return JSON.stringify([
    tabs.length,
    activeId,
    split,
    task?.label,
    filterId,
    findId,
    !matches?.rows,
    !lineCount,
  ]);
}

interface Source {
  read: () => WorkspaceStatus;
  readFirstMatches: (status: WorkspaceStatus) => Promise<FirstMatches | undefined> | undefined;
  send: (status: WorkspaceStatus, firstMatches?: FirstMatches) => void;
}

/** Tells the page how things stand: within a frame for a milestone, otherwise at a steady pace. */
export class StatusSender {
  private timer?: NodeJS.Timeout;
  private dueAt = Infinity;
  private sent = { milestones: '', answers: '', at: 0 };
  private isHeld = false;
  /** A status that waits for its rows. */
  private waiting?: { isOutdated: boolean };

  constructor(private readonly source: Source) {}

  /** The page hears of none of the states on the way. */
  asOne(change: () => void): void {
    this.isHeld = true;
    try {
      change();
    } finally {
      this.isHeld = false;
      this.flush();
    }
  }

  changed(): void {
    if (this.isHeld) return;
    if (this.waiting) return void (this.waiting.isOutdated = true);
    const { sent } = this;
    const status = this.source.read();
    const reached = milestones(status);
    const now = performance.now();
    if (reached.includes('none yet') && !sent.milestones.includes('none yet'))
      return this.flushBy(now + FIRST_MATCHES_MILLISECONDS);
    // After a quiet spell, as between the lines of a slow log, there is no need to wait long.
    if (reached === sent.milestones)
      return this.flushBy(Math.max(now + SHORTEST_REST_MILLISECONDS, sent.at + INTERVAL_MILLISECONDS));
    if (answersIn(status) !== sent.answers || now >= sent.at + FRAME_MILLISECONDS) this.flush(status);
    else this.flushBy(sent.at + FRAME_MILLISECONDS);
  }

  flush(status = this.source.read()): void {
    clearTimeout(this.timer);
    this.dueAt = Infinity;
    const reading = this.source.readFirstMatches(status);
    const waiting = (this.waiting = reading && { isOutdated: false });
    if (!waiting) return this.send(status);
    void reading.then((firstMatches) => {
      if (this.waiting !== waiting) return;
      this.waiting = undefined;
      this.send(status, firstMatches);
      if (waiting.isOutdated) this.changed();
    });
  }

  private flushBy(time: number): void {
    if (time >= this.dueAt) return;
    clearTimeout(this.timer);
    this.dueAt = time;
    this.timer = setTimeout(() => this.flush(), Math.max(0, time - performance.now()));
  }

  private send(status: WorkspaceStatus, firstMatches?: FirstMatches): void {
    this.sent = { milestones: milestones(status), answers: answersIn(status), at: performance.now() };
    this.source.send(status, firstMatches);
  }
}
