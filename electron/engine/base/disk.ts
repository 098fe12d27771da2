import * as fs from 'node:fs';
import { decodeName, encodeName } from './names';

// The blocking calls that tasks make on the user's files.

/** Without `O_NONBLOCK`, opening a named pipe would wait for a writer. */
export const READ_ONLY: number = fs.constants.O_RDONLY | fs.constants.O_NONBLOCK;

const BIG = { bigint: true } as const;

export function withOpen<T>(path: string, use: (fd: number) => T): T {
  const fd = fs.openSync(encodeName(path), READ_ONLY);
  try {
    return use(fd);
  } finally {
    fs.closeSync(fd);
  }
}

export function readAt(fd: number, target: Uint8Array, at: number, length: number, position: number): number {
  return fs.readSync(fd, target, at, length, position);
}

/** Of a path or a descriptor. As big integers: Windows uses all 64 bits of an inode number. */
export function statOf(file: string | number): fs.BigIntStats {
  return typeof file === 'number' ? fs.fstatSync(file, BIG) : fs.statSync(encodeName(file), BIG);
}

export function realPathOf(path: string): string {
  return decodeName(fs.realpathSync.native(encodeName(path), 'buffer'));
}

export function entriesOf(folder: string): fs.Dirent[] {
  const entries = fs.readdirSync(encodeName(folder), { withFileTypes: true });
  if (!entries.some(({ name }) => name.includes('\ufffd'))) return entries;
  const raw = fs.readdirSync(Buffer.from(encodeName(folder)), {
    withFileTypes: true,
    encoding: 'buffer' as 'utf8',
  });
  return raw.map((entry) => Object.assign(entry, { name: decodeName(entry.name as unknown as Buffer) }));
}
