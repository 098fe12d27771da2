/** By then a collection, which takes a frame or two, is unlikely to meet a key press. */
const QUIET_MILLISECONDS = 2000;
/** How many changes leave enough garbage to be worth it. */
const CHANGES = 30;

let changes = 0;
let timer: number | undefined;

/** Rows that have left the page are garbage that Chromium lets pile up to hundreds of MiB. */
export function tidyLater(): void {
  clearTimeout(timer);
  if (++changes < CHANGES) return;
  timer = window.setTimeout(() => {
    changes = 0;
    requestIdleCallback(() => (window as { gc?: () => void }).gc?.());
  }, QUIET_MILLISECONDS);
}
