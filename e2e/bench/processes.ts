import { readdirSync, readFileSync } from 'node:fs';
import { attempt } from '../../electron/engine/base/attempt';
import type { Trawl } from '../support/trawl';

/** A figure from a file under /proc, so on Linux only. */
export function procFigure(pid: number, file: string, name: string): number {
  return Number(
    new RegExp(`^${name}:\\s+(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/${file}`, 'utf8'))?.[1] ?? 0,
  );
}

function withDescendants(pid: number): number[] {
  // A thread may end meanwhile.
  const children = readdirSync(`/proc/${pid}/task`).flatMap((thread) =>
    (attempt(() => readFileSync(`/proc/${pid}/task/${thread}/children`, 'utf8')).value ?? '')
      .split(' ')
      .filter(Boolean),
  );
  return [pid, ...children.map(Number).flatMap(withDescendants)];
}

/** The proportional set size of a process and all that it has started, in bytes. */
export function memoryUnder(pid: number): number {
  return withDescendants(pid).reduce((sum, each) => sum + 1024 * procFigure(each, 'smaps_rollup', 'Pss'), 0);
}

export const memoryOf = ({ app }: Trawl): number => memoryUnder(app.process().pid!);
