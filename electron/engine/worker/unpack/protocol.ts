import type { Fault } from '../../base/attempt';
import type { Choice, Chosen } from '../../base/choice';
import type { Handle } from '../../base/snapshot';

/** What a zip says of one of its files. */
export interface ZipEntry {
  method: number;
  flags: number;
  /** Unknown where the zip is cut. */
  content?: { size: number; checksum: number };
}

/** A stretch of an archive that is one member. */
export interface Part {
  offset: number;
  size: number;
  entry?: ZipEntry;
  /** It is the member's text as it is, and so can be read in place. */
  isText: boolean;
}

/** Bytes to unpack, which start at the handle's base. */
export interface Source {
  handle: Handle;
  size: number;
  entry?: ZipEntry;
}

export interface Member extends Chosen {
  /** Only ever text. It has `/` between its folders. */
  name: string;
  /** In milliseconds. */
  modified?: number;
  /** Without one, its bytes follow. */
  part?: Part;
  /** Those bytes are not yet its text. */
  isWrapped?: boolean;
  /** Why it cannot be read. */
  fault?: Fault;
}

/** Takes off one layer. */
export interface Layer {
  /** Without one, the bytes come from a pipe. */
  source?: Source;
  /** Set if an archive is to be opened. */
  choice?: Choice;
  /** Text is not wanted yet, or is only to be checked. */
  text: 'keep' | 'stop' | 'check';
  /** What comes out is not unpacked again. */
  isLast: boolean;
}

/** What the bytes from here on are. */
export type Sign =
  /** `head` is its first bytes, a character for each. */
  | { type: 'text'; head?: string }
  /** What the next layer is to be taken off. */
  | { type: 'wrapped' }
  | { type: 'archive' }
  /** A zip of one file, which stands for that file. */
  | { type: 'only'; part: Part; modified?: number }
  | { type: 'member'; member: Member }
  /** Of the member whose bytes these were. */
  | { type: 'end'; fault?: Fault };

/** Takes bytes that are valid only during the call. */
export type Write = (bytes: Uint8Array) => void;

/** Where a layer's work goes. Any call may wait, or throw to end the work. */
export interface Outlet {
  sign(sign: Sign): void;
  write: Write;
  /** How many bytes were read, and how many came of them, whether or not they are kept. */
  count(read: number, unpacked: number): void;
  /** Nothing at the end. */
  readPipe(): Uint8Array | undefined;
}
