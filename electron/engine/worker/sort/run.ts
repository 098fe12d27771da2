import type { Descriptor } from '../../base/snapshot';

// A run is a sorted sequence of rows. Each has its key and its ticket (f64 each), the lengths of its tail and of its
// payload (u32 each), and then those two. Rows go by key, then by the bytes of the tail, then by ticket.

export const KEY_AT = 0;
export const TICKET_AT = 8;
export const TAIL_LENGTH_AT = 16;
export const PAYLOAD_LENGTH_AT = 20;
export const HEAD_BYTES = 24;
/** Added to the length of a payload that is not the row's output, but says where a streamed line is. */
export const IS_LONG_LINE: number = 2 ** 31;

/** The key of a row that has no value, in either direction. */
export const NO_KEY: number = Infinity;

/** Whole rows, in memory or in a temporary file. */
export type Stretch = Uint8Array | (Descriptor & { from: number; to: number });

const ROWS_PER_FILE = 2 ** 35;
export const MAX_SORTED_FILES: number = 2 ** 17;

/** Says which row of which file a row is, and whether it only goes on from a match, and so does not count as one. */
export function ticketOf(file: number, row: number, isFollower = false): number {
  return 2 * (file * ROWS_PER_FILE + row) + Number(isFollower);
}

export const fileOfTicket = (ticket: number): number => Math.floor(ticket / 2 / ROWS_PER_FILE);
export const rowOfTicket = (ticket: number): number => Math.floor(ticket / 2) % ROWS_PER_FILE;
export const isFollower = (ticket: number): boolean => ticket % 2 === 1;

export function compareBytes(
  a: Uint8Array,
  from: number,
  to: number,
  b: Uint8Array,
  bFrom: number,
  bTo: number,
): number {
  let other = bFrom;
  for (let at = from; at < to && other < bTo; at++, other++)
    if (a[at] !== b[other]) return a[at]! - b[other]!;
  return to - from - (bTo - bFrom);
}
