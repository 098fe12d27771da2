import { MAX_TEMPLATES } from '../../../shared/limits';
import type { Framed } from './frames';

/** An open file, or for the many files of a folder, a path that is opened for each task. */
export type Handle = OpenHandle | ByPath;
export type ByPath = { path: string; identity: string; base?: number };

/** `base` is where the content starts, since several files may follow each other in one archive, spool or ring. */
export type OpenHandle = Descriptor | (({ ring: SharedArrayBuffer } | Framed) & { base: number });
export type Descriptor = { fd: number; base?: number };

export interface TextFormat {
  encoding: string;
  /** The length of the byte-order mark, or 0. */
  markBytes: number;
  /** What ends a line. `\n` takes a CR before it too, unless it was chosen as a separator. */
  terminator: string;
  isCustom: boolean;
  rawEscapes: boolean;
}

/** Tests make these tiny, so that everything crosses an edge. All are multiples of four. */
export interface Layout {
  blockBytes: number;
  /** How much one system call reads. */
  chunkBytes: number;
  /** A line that overhangs its block by more is streamed in pieces of this size. */
  longLineBytes: number;
  /** How many UTF-16 units of a streamed line a regular expression sees. */
  regexLimit: number;
  /** How many blocks share a file of a remembered index. A multiple of eight. */
  segmentBlocks: number;
  /** How much of a pipe or an archive a one-pass answer keeps in memory. */
  ringBytes: number;
  /** How many distinct skeletons templates are learnt from. */
  skeletonLimit: number;
}

export const STANDARD_LAYOUT: Layout = {
  blockBytes: 64 * 1024,
  // Small enough to stay in the processor's cache between reading and searching.
  chunkBytes: 256 * 1024,
  longLineBytes: 1024 * 1024,
  regexLimit: 64 * 1024 * 1024,
  // A query reads a few rows of each, and building keeps one: 16 MiB.
  segmentBlocks: 8192,
  // Enough to keep every thread busy, and for any line that is not itself a file.
  ringBytes: 32 * 1024 * 1024,
  skeletonLimit: MAX_TEMPLATES,
};

/**
 * Everything a task needs to read one file's text. Offsets count from the end of the byte-order mark. A file
 * takes a new snapshot at every change, so a result is up to date if its snapshot is the file's.
 */
export interface Snapshot {
  /** The same for as long as the file only grows, and is read in the same way. */
  readonly readingId: number;
  readonly handle: Handle;
  readonly size: number;
  readonly format: TextFormat;
  readonly layout: Layout;
  /** An unterminated last line is still being written, and matches nothing yet. */
  readonly withholdsOpenLine: boolean;
  /** The encoding is still open, so a task that meets a byte outside ASCII has to be run again. */
  readonly isAsciiSoFar: boolean;
}

/** Whether what was read under `earlier` no longer stands, even in part. A file that is gone has no snapshot. */
export function isStale(earlier: Snapshot, now: Snapshot | undefined): boolean {
  return earlier.readingId !== now?.readingId;
}

/** How well all that a file has so far supports a verdict on how to read it. More bytes seldom overturn a strong one. */
export type Evidence = 'none' | 'weak' | 'strong';

/** What a task came across while reading. */
export interface Findings {
  nonAscii?: boolean;
  undecodable?: boolean;
  /** A regular expression or a field was tried on only the start of a line. */
  limited?: boolean;
  /** Says which number could be read in two ways. */
  ambiguous?: string;
  /** The same for a date in a field. */
  ambiguousDate?: string;
  /** A line that declares other fields than the top of the file. */
  otherFields?: string;
}
