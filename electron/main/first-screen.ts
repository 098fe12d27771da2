import type { WindowThreads } from '../engine';

/** From the page's first rows to their frame. */
const PAINT_MILLISECONDS = 100;
/** A page with nothing to show yet asks for no rows. */
const LONGEST_WAIT_MILLISECONDS = 300;

/** On a small machine, keeps the scan threads from starting until the page has drawn its first lines. */
export class FirstScreen {
  isAwaited: boolean;

  constructor(
    private readonly threads: WindowThreads,
    private readonly onShown: () => void,
  ) {
    this.isAwaited = threads.hasFewCores;
    if (!this.isAwaited) threads.warmUp();
  }

  pageHasLoaded(): void {
    this.endAfter(LONGEST_WAIT_MILLISECONDS);
  }

  rowsWereSent(): void {
    this.endAfter(PAINT_MILLISECONDS);
  }

  stopWaiting(): void {
    this.endAfter(0);
  }

  private endAfter(milliseconds: number): void {
    if (!this.isAwaited) return;
    setTimeout(() => {
      if (!this.isAwaited) return;
      this.isAwaited = false;
      this.onShown();
      this.threads.warmUp();
    }, milliseconds);
  }
}
