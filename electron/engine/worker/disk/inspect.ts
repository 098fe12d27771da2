import type { BigIntStats } from 'node:fs';
import { readAt, statOf, withOpen } from '../../base/disk';
import { CHANGED, codeOf } from '../../base/errors';
import { identityByInode, identityByPath, identityOf, isByPath } from '../../base/identity';
import { SIGNATURE_BYTES, wrappingOf } from '../../base/packing';
import { fingerprint } from './fingerprint';

/** A file as it was at one moment. */
export interface Inspection {
  identity: string;
  /** A stream can be read only once, or does not know its size. */
  kind: 'plain' | 'packed' | 'stream';
  size: number;
  /** mtime and ctime, in nanoseconds. */
  modified: bigint;
  changed: bigint;
  attributes: string;
  isDeleted: boolean;
  fingerprint?: number;
  /** The fingerprint of as many bytes as `earlierSize`, if the file has that many. */
  earlierFingerprint?: number;
  /** With the fingerprints: its first bytes, a character for each. */
  head?: string;
}

export interface InspectInput {
  path: string;
  /** Read in place of the path, which may lead elsewhere by now. */
  fd?: number;
  /** Asks for the fingerprints. */
  earlierSize?: number;
  /** A folder has just listed it as a regular file. */
  isListed?: boolean;
}

/** A file that is cut while it is being inspected is inspected again. */
const TRIES = 5;

export const isStandardInput = (path: string): boolean => path === '-' || path === '/dev/stdin';

/** Files under /proc report no size, and those under /sys one that is too large. */
function liesAboutSize(fd: number, stats: BigIntStats, headBytes: number): boolean {
  const size = Number(stats.size);
  if (stats.blocks > 0n) return false;
  const hasLastByte = size <= headBytes || readAt(fd, Buffer.alloc(1), 0, 1, size - 1) === 1;
  if (size >= headBytes && hasLastByte) return false;
  const again = statOf(fd);
  return again.size === stats.size && again.ctimeNs === stats.ctimeNs;
}

function describe(stats: BigIntStats, identity: string, kind: Inspection['kind']): Inspection {
  const { size, mtimeNs: modified, ctimeNs: changed, mode, nlink, uid, gid } = stats;
  const attributes = `${mode} ${nlink} ${uid} ${gid}`;
  return { identity, kind, size: Number(size), modified, changed, attributes, isDeleted: nlink === 0n };
}

function inspectOpen(
  fd: number,
  identify: (stats: BigIntStats) => string,
  earlierSize?: number,
  triesLeft = TRIES,
): Inspection {
  const stats = statOf(fd);
  const identity = identify(stats);
  const buffer = Buffer.allocUnsafe(SIGNATURE_BYTES);
  const head = buffer.subarray(0, readAt(fd, buffer, 0, buffer.length, 0));
  if (liesAboutSize(fd, stats, head.length)) return describe(stats, identity, 'stream');
  const seen = describe(stats, identity, wrappingOf(head) ? 'packed' : 'plain');
  if (earlierSize === undefined) return seen;
  try {
    seen.head = head.toString('latin1');
    seen.fingerprint = fingerprint({ fd }, seen.size);
    if (earlierSize <= seen.size)
      seen.earlierFingerprint =
        earlierSize === seen.size ? seen.fingerprint : fingerprint({ fd }, earlierSize);
    return seen;
  } catch (error) {
    if (codeOf(error) !== CHANGED || triesLeft === 0) throw error;
    return inspectOpen(fd, () => identity, earlierSize, triesLeft - 1);
  }
}

/** `steady` gathers the devices whose inode numbers last, which spares later files of a folder a call. */
export function inspect(
  { path, fd, earlierSize, isListed }: InspectInput,
  steady = new Set<bigint>(),
): Inspection {
  if (fd !== undefined) return inspectOpen(fd, (stats) => identityOf(path, stats), earlierSize);
  const stats = isListed && steady.size > 0 ? undefined : statOf(isStandardInput(path) ? 0 : path);
  if (stats && (!stats.isFile() || isStandardInput(path)))
    return describe(stats, identityByInode(stats), 'stream');
  const identify = (opened: BigIntStats): string => {
    const lasts = opened.ino !== 0n && (stats ? opened.ino === stats.ino : steady.has(opened.dev));
    if (lasts) steady.add(opened.dev);
    return lasts ? identityByInode(opened) : identityOf(path, opened);
  };
  return withOpen(path, (opened) => inspectOpen(opened, identify, earlierSize));
}

/** A place that is to be written to. It is not opened, since it may be a pipe, or not readable. */
export interface Destination extends Inspection {
  type: 'file' | 'folder' | 'terminal' | 'other';
  /** Its identity, should its inode number be of no use. */
  identityByPath: string;
}

export function inspectDestination(where: string | number): Destination {
  const stats = statOf(where);
  const path = typeof where === 'number' ? `/dev/fd/${where}` : where;
  const isReliable = stats.ino !== 0n && statOf(where).ino === stats.ino;
  const byPath = identityByPath(path);
  const type = stats.isFile()
    ? 'file'
    : stats.isDirectory()
      ? 'folder'
      : stats.isCharacterDevice()
        ? 'terminal'
        : 'other';
  return {
    ...describe(stats, isReliable ? identityByInode(stats) : byPath, 'plain'),
    type,
    identityByPath: byPath,
  };
}

/** Whether writing there would write to this file. Without inode numbers, a hard link shows only by its times. */
export function isSameFile(seen: Inspection, destination: Destination): boolean {
  if (!isByPath(seen.identity)) return seen.identity === destination.identity;
  const { size, modified, changed } = destination;
  return (
    seen.identity === destination.identityByPath ||
    (size > 0 && seen.size === size && seen.modified === modified && seen.changed === changed)
  );
}
