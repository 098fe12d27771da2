import { isDeepStrictEqual } from 'node:util';
import { formatCount } from '../../shared/format';
import type { Timing } from './measure';

export const ms = (milliseconds: number): string => `${formatCount(Math.round(milliseconds))} ms`;
export const mib = (bytes: number): string => `${formatCount(Math.round(bytes / 2 ** 20))} MiB`;
export const percent = (share: number): string => `${(100 * share).toFixed(2)}%`;
const wallAndCpu = ({ wall, cpu }: Timing): string =>
  `${formatCount(Math.round(wall))} / ${formatCount(Math.round(cpu))}`;

export function printRow(...cells: string[]): void {
  console.log(`| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`);
}

export function printHeader(title: string, ...columns: string[]): void {
  console.log(`\n## ${title}\n`);
  printRow(...columns);
  printRow(...columns.map(() => '---'));
}

export function verdict(value: number, target: number, format: (value: number) => string = String): string {
  return format(target) + (value > target ? ', missed' : '');
}

export function startComparisons(title: string, peer: string, ...more: string[]): void {
  printHeader(title, 'Work', 'Trawl, wall / CPU ms', `${peer}, wall / CPU ms`, 'Ratio', 'Target', ...more);
}

/** Throws when the two disagree: a fast wrong answer is no result. */
export function compare(work: string, [ours, peer]: Timing[], target?: number, ...more: string[]): void {
  if (!isDeepStrictEqual(ours!.result, peer!.result)) {
    throw new Error(
      `${work}: Trawl gives ${String(ours!.result).slice(0, 200)}, its peer ${String(peer!.result).slice(0, 200)}`,
    );
  }
  const ratio = ours!.wall / peer!.wall;
  printRow(
    work,
    wallAndCpu(ours!),
    wallAndCpu(peer!),
    ratio.toFixed(2),
    target ? verdict(ratio, target) : '',
    ...more,
  );
}

export function startFigures(title: string): void {
  printHeader(title, 'Measure', 'Result', 'Target');
}

export function figure(
  name: string,
  value: number,
  format: (value: number) => string,
  target?: number,
): void {
  printRow(name, format(value), target === undefined ? '' : verdict(value, target, format));
}
