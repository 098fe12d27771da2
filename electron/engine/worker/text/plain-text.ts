import { heap, kernel } from '../kernel/kernel';

export const NUL = 0x00;
export const LF = 0x0a;
export const CR = 0x0d;
/** Never part of UTF-8, so it can end lines that contain any character at all. */
export const FOREIGN_TERMINATOR = 0xff;

/** Whole lines of UTF-8 in kernel memory, each with its terminator: the one form that matchers read. */
export interface PlainText {
  start: number;
  end: number;
  terminator: number;
  /** See kernel/flags.ts. May claim more than is there, never less. */
  flags: number;
}

/** Where the line whose terminator is at `terminatorAt` starts. */
export function lineStartOf(text: PlainText, terminatorAt: number): number {
  return kernel.lineStart(text.start, terminatorAt, text.terminator);
}

/** Where that line's text ends: before the CR of a CRLF. */
export function textEndOf(text: PlainText, lineStart: number, terminatorAt: number): number {
  const hasCr = text.terminator === LF && terminatorAt > lineStart && heap.bytes[terminatorAt - 1] === CR;
  return hasCr ? terminatorAt - 1 : terminatorAt;
}
