import * as fs from 'node:fs';
import { CHANGED, errorWithCode } from './errors';
import { decodeName, encodeName } from './names';

// The blocking calls that tasks make on the user's files. A share may never answer one, and a thread cannot be
// stopped within it, so the pool has to be able to see that.

let calls: Int32Array = new Int32Array(1);

/** The number rises as each call begins and ends, so it is odd during one. */
export function countCallsIn(shared: Int32Array): void {
  calls = shared;
}

export function blocking<T>(call: () => T): T {
  Atomics.add(calls, 0, 1);
  try {
    return call();
  } finally {
    Atomics.add(calls, 0, 1);
  }
}

/** Without `O_NONBLOCK`, opening a named pipe would wait for a writer. */
export const READ_ONLY: number = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

const BIG = { bigint: true } as const;

export const openToRead = (path: string): number => blocking(() => fs.openSync(encodeName(path), READ_ONLY));
export const closeFile = (fd: number): void => blocking(() => fs.closeSync(fd));

export function withOpen<T>(path: string, use: (fd: number) => T): T {
  const fd = openToRead(path);
  try {
    return use(fd);
  } finally {
    closeFile(fd);
  }
}

export function readAt(fd: number, target: Uint8Array, at: number, length: number, position: number): number {
  return blocking(() => fs.readSync(fd, target, at, length, position));
}

/** The bytes were there when the size was taken, so fewer means a change. */
export function readExactly(
  fd: number,
  target: Uint8Array,
  at: number,
  length: number,
  position: number,
): void {
  for (let done = 0; done < length;) {
    const read = readAt(fd, target, at + done, length - done, position + done);
    if (read === 0) throw errorWithCode(CHANGED);
    done += read;
  }
}

/** Of a path or a descriptor. As big integers: Windows uses all 64 bits of an inode number. */
export function statOf(file: string | number): fs.BigIntStats {
  return blocking(() =>
    typeof file === 'number' ? fs.fstatSync(file, BIG) : fs.statSync(encodeName(file), BIG),
  );
}

export function realPathOf(path: string): string {
  return decodeName(blocking(() => fs.realpathSync.native(encodeName(path), 'buffer')));
}

export function entriesOf(folder: string): fs.Dirent[] {
  const entries = blocking(() => fs.readdirSync(encodeName(folder), { withFileTypes: true }));
  if (!entries.some(({ name }) => name.includes('\ufffd'))) return entries;
  const raw = blocking(() =>
    fs.readdirSync(Buffer.from(encodeName(folder)), {
      withFileTypes: true,
      encoding: 'buffer' as 'utf8',
    }),
  );
  return raw.map((entry) => Object.assign(entry, { name: decodeName(entry.name as unknown as Buffer) }));
}
