/** An open file, or for the many files of a folder, a path that is opened for each task. */
export type Handle = OpenHandle | { path: string; identity: string };

export interface OpenHandle {
  fd: number;
  /** Where the content starts. The files of a set share one spool, one after another. */
  base?: number;
}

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
}

export const STANDARD_LAYOUT: Layout = {
  blockBytes: 64 * 1024,
  // Small enough to stay in the processor's cache between reading and searching.
  chunkBytes: 256 * 1024,
  longLineBytes: 1024 * 1024,
  regexLimit: 64 * 1024 * 1024,
  // A query reads a few rows of each, and building holds one: 16 MiB.
  segmentBlocks: 8192,
};

/** Everything a worker needs to read one file's text. Offsets count from the end of the byte-order mark. */
export interface Snapshot {
  /** Differs whenever earlier bytes may have changed. */
  id: number;
  handle: Handle;
  size: number;
  format: TextFormat;
  layout: Layout;
  /** An unterminated last line is still being written, and matches nothing yet. */
  withholdsOpenLine: boolean;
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
}
