import { closeSync, fstatSync, openSync, readSync, statSync, type BigIntStats } from 'node:fs';
import { CHANGED, codeOf } from '../../base/errors';
import { packingOf, SIGNATURE_BYTES, unreadablePackingOf } from '../../base/packing';
import { identityOf, READ_ONLY } from '../../base/read';
import { fingerprint } from './fingerprint';

/** A file as it was at one moment. */
export interface Inspection {
  identity: string;
  /** A stream can be read only once, or does not know its size. */
  kind: 'plain' | 'packed' | 'stream';
  size: number;
  /** Nanoseconds. The second also moves with the file's name or attributes, and cannot be set back. */
  modified: bigint;
  changed: bigint;
  attributes: string;
  fingerprint?: number;
  /** The fingerprint of as many bytes as `earlierSize`, if the file has that many. */
  earlierFingerprint?: number;
}

export type InspectInput = ({ fd: number } | { path: string }) & {
  /** Asks for the fingerprints. */
  earlierSize?: number;
  /** Is the answer, with nothing read, if the system's notes on the file are still these. */
  unlessStill?: Inspection;
};

/** A file that is cut while it is being looked at is looked at again. */
const TRIES = 5;

/** Files under /proc report no size, and those under /sys one that is too large. */
function liesAboutSize(fd: number, stats: BigIntStats, headBytes: number): boolean {
  const size = Number(stats.size);
  if (stats.blocks > 0n) return false;
  const hasLastByte = size <= headBytes || readSync(fd, Buffer.alloc(1), 0, 1, size - 1) === 1;
  if (size >= headBytes && hasLastByte) return false;
  const again = fstatSync(fd, { bigint: true });
  return again.size === stats.size && again.ctimeNs === stats.ctimeNs;
}

export function describe(stats: BigIntStats, kind: Inspection['kind']): Inspection {
  const { size, mtimeNs: modified, ctimeNs: changed, mode, nlink, uid, gid } = stats;
  return {
    identity: identityOf(stats),
    kind,
    size: Number(size),
    modified,
    changed,
    attributes: `${mode} ${nlink} ${uid} ${gid}`,
  };
}

function hasSameStat(a: Inspection, b: Inspection): boolean {
  return (
    a.identity === b.identity && a.size === b.size && a.modified === b.modified && a.changed === b.changed
  );
}

function inspectOpen(fd: number, earlierSize?: number, triesLeft = TRIES): Inspection {
  const stats = fstatSync(fd, { bigint: true });
  const buffer = Buffer.allocUnsafe(SIGNATURE_BYTES);
  const head = buffer.subarray(0, readSync(fd, buffer, 0, buffer.length, 0));
  if (liesAboutSize(fd, stats, head.length)) return describe(stats, 'stream');
  const seen = describe(stats, (packingOf(head) ?? unreadablePackingOf(head)) ? 'packed' : 'plain');
  if (earlierSize === undefined) return seen;
  try {
    seen.fingerprint = fingerprint({ fd }, seen.size);
    if (earlierSize <= seen.size)
      seen.earlierFingerprint =
        earlierSize === seen.size ? seen.fingerprint : fingerprint({ fd }, earlierSize);
    return seen;
  } catch (error) {
    if (codeOf(error) !== CHANGED || triesLeft === 0) throw error;
    return inspectOpen(fd, earlierSize, triesLeft - 1);
  }
}

export function inspect(input: InspectInput): Inspection {
  const { earlierSize, unlessStill } = input;
  if ('fd' in input) return inspectOpen(input.fd, earlierSize);
  const stats = statSync(input.path, { bigint: true });
  if (!stats.isFile()) return describe(stats, 'stream');
  if (unlessStill && hasSameStat(unlessStill, describe(stats, 'plain')))
    return { ...unlessStill, earlierFingerprint: unlessStill.fingerprint };
  const fd = openSync(input.path, READ_ONLY);
  try {
    return inspectOpen(fd, earlierSize);
  } finally {
    closeSync(fd);
  }
}
