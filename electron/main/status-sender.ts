import type { WorkspaceStatus } from '../../shared/status';

/** Often enough for a count to look live, seldom enough to leave the cores to the scan. */
const INTERVAL_MILLISECONDS = 80;
/** A new filter's first matches come sooner than this. Saying "none yet" before would only flicker. */
const FIRST_MATCHES_MILLISECONDS = 40;
const SHORTEST_REST_MILLISECONDS = 8;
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

/** Tells the page how things stand: at once for a milestone, otherwise at a steady pace. */
export class StatusSender {
  private timer?: NodeJS.Timeout;
  private sent = '';
  private sentAt = 0;
  private isHeld = false;

  constructor(
    private readonly read: () => WorkspaceStatus,
    private readonly send: (status: WorkspaceStatus) => void,
  ) {}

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
    const status = this.read();
    const reached = milestones(status);
    const awaitsMatches = reached.includes('none yet') && !this.sent.includes('none yet');
    if (reached !== this.sent && !awaitsMatches) return this.flush(status);
    // After a quiet spell, as between the lines of a slow log, there is no need to wait long.
    const rest = Math.max(
      SHORTEST_REST_MILLISECONDS,
      this.sentAt + INTERVAL_MILLISECONDS - performance.now(),
    );
    this.timer ??= setTimeout(() => this.flush(), awaitsMatches ? FIRST_MATCHES_MILLISECONDS : rest);
  }

  flush(status = this.read()): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.sent = milestones(status);
    this.sentAt = performance.now();
    this.send(status);
  }
}
