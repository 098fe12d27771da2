import { closeSync, fstatSync, openSync, readSync, statSync, type BigIntStats } from 'node:fs';
import { packingOf, SIGNATURE_BYTES, unreadablePackingOf } from '../spool/packing';
import { fingerprint } from './fingerprint';
import { identityOf, READ_ONLY } from './read';

/** A file as it was at one moment. */
export interface Inspection {
  identity: string;
  /** A stream can be read only once, or does not know its size. */
  kind: 'plain' | 'packed' | 'stream' | 'folder';
  size: number;
  fingerprint?: number;
  /** The fingerprint of as many bytes as `earlierSize`, if the file has that many. */
  earlierFingerprint?: number;
}

export type InspectInput = ({ fd: number } | { path: string }) & {
  /** Asks for the fingerprints. */
  earlierSize?: number;
};

/** Files under /proc report no size, and those under /sys one that is too large. */
function liesAboutSize(fd: number, size: number, headBytes: number): boolean {
  const hasLastByte = size <= headBytes || readSync(fd, Buffer.alloc(1), 0, 1, size - 1) === 1;
  return (size < headBytes || !hasLastByte) && fstatSync(fd).size === size;
}

function describe(stats: BigIntStats, kind: Inspection['kind']): Inspection {
  return { identity: identityOf(stats), kind, size: Number(stats.size) };
}

function inspectOpen(fd: number, { earlierSize }: InspectInput): Inspection {
  const stats = fstatSync(fd, { bigint: true });
  const buffer = Buffer.allocUnsafe(SIGNATURE_BYTES);
  const head = buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, 0));
  if (liesAboutSize(fd, Number(stats.size), head.length)) return describe(stats, 'stream');
  const seen = describe(stats, (packingOf(head) ?? unreadablePackingOf(head)) ? 'packed' : 'plain');
  if (earlierSize === undefined) return seen;
  seen.fingerprint = fingerprint({ fd }, seen.size);
  if (earlierSize <= seen.size) seen.earlierFingerprint = fingerprint({ fd }, earlierSize);
  return seen;
}

export function inspect(input: InspectInput): Inspection {
  if ('fd' in input) return inspectOpen(input.fd, input);
  const stats = statSync(input.path, { bigint: true });
  if (!stats.isFile()) return describe(stats, stats.isDirectory() ? 'folder' : 'stream');
  const fd = openSync(input.path, READ_ONLY);
  try {
    return inspectOpen(fd, input);
  } finally {
    closeSync(fd);
  }
}
