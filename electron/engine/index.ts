// All that the fronts may know of the engine, but for the small things in system.ts.

export { ARCHIVE_ENDING } from './base/choice';
export type { Browser } from './session/browser';
export { Engine } from './session/engine';
export type { Controls, Lines, Outcome } from './session/job-runner';
export type { FileCount } from './session/file-count';
export type { Writing } from './session/jobs';
export type { Session } from './session/session';
export { formatOfPath } from './sinks/summary-formats';
export { WindowThreads } from './threads/lanes';
export { TerminalThreads } from './threads/terminal-threads';
export { inNaturalOrder, PACKED_ENDING } from './worker/disk/file-order';
export { readKeywordList, readSmallFile } from './files/small-file';
export { removeLeftoverSpools } from './files/spool/spool-file';
