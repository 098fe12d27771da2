import { closeSync, mkdirSync, openSync, truncateSync, writeFileSync, writeSync } from 'node:fs';
import { dirname, join } from 'node:path';

const LINES_PER_WRITE = 100_000;

/** A test's own folder. */
export class Files {
  constructor(readonly folder: string) {}

  path(name: string): string {
    return join(this.folder, name);
  }

  write(name: string, content: string | Uint8Array): string {
    mkdirSync(dirname(this.path(name)), { recursive: true });
    writeFileSync(this.path(name), content);
    return this.path(name);
  }

  /** `textOf` is given each line's number, from 1. */
  lines(name: string, count: number, textOf = (line: number): string => `line ${line}`): string {
    const fd = openSync(this.write(name, ''), 'w');
    for (let first = 1; first <= count; first += LINES_PER_WRITE) {
      const length = Math.min(LINES_PER_WRITE, count - first + 1);
      writeSync(fd, Array.from({ length }, (_, index) => `${textOf(first + index)}\n`).join(''));
    }
    closeSync(fd);
    return this.path(name);
  }

  /** Numbered lines, then a hole that takes no room on disk and longer to read than any test lasts. */
  endless(name: string, count: number): string {
    truncateSync(this.lines(name, count), 2 ** 40);
    return this.path(name);
  }
}
