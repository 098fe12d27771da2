import { closeSync, constants, fstatSync, openSync, readSync, type BigIntStats } from 'node:fs';
import { CHANGED, errorWithCode } from './errors';
import type { Handle, OpenHandle } from './snapshot';

/** Without `O_NONBLOCK`, opening a named pipe would wait for a writer. */
export const READ_ONLY: number = constants.O_RDONLY | constants.O_NONBLOCK;

/** What tells one file from another under the same name. As big integers: Windows uses all 64 bits. */
export function identityOf(stats: BigIntStats): string {
  // On Windows, some releases of Node 22 and 24 give one `dev` for a path and another for its handle.
  return `${process.platform === 'win32' ? 0 : stats.dev}:${stats.ino}`;
}

export function withFile<T>(handle: Handle, use: (handle: OpenHandle) => T): T {
  if ('fd' in handle) return use(handle);
  const fd = openSync(handle.path, READ_ONLY);
  try {
    if (identityOf(fstatSync(fd, { bigint: true })) !== handle.identity) throw errorWithCode(CHANGED);
    return use({ fd });
  } finally {
    closeSync(fd);
  }
}

/** Reads exactly `length` bytes. They were there when the size was taken, so fewer means a change. */
export function readInto(
  { fd, base = 0 }: OpenHandle,
  target: Uint8Array,
  at: number,
  length: number,
  position: number,
): void {
  for (let done = 0; done < length;) {
    const read = readSync(fd, target, at + done, length - done, base + position + done);
    if (read === 0) throw errorWithCode(CHANGED);
    done += read;
  }
}

export function readRange(handle: OpenHandle, from: number, to: number): Buffer {
  const bytes = Buffer.allocUnsafe(Math.max(0, to - from));
  readInto(handle, bytes, 0, bytes.length, from);
  return bytes;
}
