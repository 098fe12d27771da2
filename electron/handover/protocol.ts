// One line each: the window greets, the command sends a `Handover`, and the window gives a `Receipt`. A command
// waits for the greeting, so that a window which it has given up on does not open the files later.

export const GREETING = 'trawl 1';

/** Several times what any system allows a command line. */
export const MAX_HANDOVER_LENGTH = 32 * 1024 * 1024;

export interface Handover {
  words: string[];
  /** Where relative paths start. */
  folder: string;
}

export interface Receipt {
  problem?: string;
}
