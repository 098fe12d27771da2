import { closeFile, openToRead, readExactly, statOf, withOpen } from './disk';
import { CHANGED, errorWithCode } from './errors';
import { readFrames } from './frames';
import { identityByInode, isByPath } from './identity';
import { Ring } from './ring';
import type { ByPath, Descriptor, Handle, OpenHandle } from './snapshot';

function checked(fd: number, { identity, base }: ByPath): Descriptor {
  if (!isByPath(identity) && identityByInode(statOf(fd)) !== identity) throw errorWithCode(CHANGED);
  return { fd, base };
}

export function withFile<T>(handle: Handle, use: (handle: OpenHandle) => T): T {
  return 'path' in handle ? withOpen(handle.path, (fd) => use(checked(fd, handle))) : use(handle);
}

export async function withFileAwaiting<T>(
  handle: Handle,
  use: (handle: OpenHandle) => Promise<T>,
): Promise<T> {
  if (!('path' in handle)) return use(handle);
  const fd = openToRead(handle.path);
  try {
    return await use(checked(fd, handle));
  } finally {
    closeFile(fd);
  }
}

/** For the content that starts this far into another. */
export const shifted = (handle: Handle, offset: number): Handle => ({
  ...handle,
  base: (handle.base ?? 0) + offset,
});

/** Reads exactly `length` bytes. */
export function readInto(
  handle: OpenHandle,
  target: Uint8Array,
  at: number,
  length: number,
  position: number,
): void {
  const from = (handle.base ?? 0) + position;
  if ('fd' in handle) readExactly(handle.fd, target, at, length, from);
  else if ('ring' in handle) new Ring(handle.ring).read(target.subarray(at, at + length), from);
  else readFrames(handle, target.subarray(at, at + length), from);
}

export function readRange(handle: OpenHandle, from: number, to: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, to - from));
  readInto(handle, bytes, 0, bytes.length, from);
  return bytes;
}
