import { readAt, statOf, withOpen } from './disk';
import { CHANGED, errorWithCode } from './errors';
import { identityByInode, isByPath } from './identity';
import { readRing } from './ring';
import type { Handle, OpenHandle } from './snapshot';

export function withFile<T>(handle: Handle, use: (handle: OpenHandle) => T): T {
  if (!('path' in handle)) return use(handle);
  return withOpen(handle.path, (fd) => {
    if (!isByPath(handle.identity) && identityByInode(statOf(fd)) !== handle.identity)
      throw errorWithCode(CHANGED);
    return use({ fd });
  });
}

/** Reads exactly `length` bytes. They were there when the size was taken, so fewer means a change. */
export function readInto(
  handle: OpenHandle,
  target: Uint8Array,
  at: number,
  length: number,
  position: number,
): void {
  const { base = 0 } = handle;
  if ('ring' in handle) return readRing(handle.ring, target.subarray(at, at + length), base + position);
  for (let done = 0; done < length;) {
    const read = readAt(handle.fd, target, at + done, length - done, base + position + done);
    if (read === 0) throw errorWithCode(CHANGED);
    done += read;
  }
}

export function readRange(handle: OpenHandle, from: number, to: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, to - from));
  readInto(handle, bytes, 0, bytes.length, from);
  return bytes;
}
