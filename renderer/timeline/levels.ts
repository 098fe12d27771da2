import { LEVELS, type Level } from '../../shared/time/levels';

/** The levels as the timeline stacks them, from the foot of a bar up. */
export const BANDS: { name: string; tone: string; levels: Level[] }[] = [
  { name: 'Errors', tone: 'error', levels: ['error', 'fatal'] },
  { name: 'Warnings', tone: 'warning', levels: ['warn'] },
  { name: 'Info', tone: 'info', levels: ['info'] },
  { name: 'Debug', tone: 'quiet', levels: ['trace', 'debug'] },
  { name: 'No level', tone: 'none', levels: ['none'] },
];

export const countIn = ({ levels }: (typeof BANDS)[number], counts: number[]): number =>
  levels.reduce((sum, level) => sum + counts[LEVELS.indexOf(level)]!, 0);

export const total = (counts: number[]): number => counts.reduce((sum, count) => sum + count, 0);

/** By a filter for this level or worse. */
export const isKept = ({ levels }: (typeof BANDS)[number], level: Level): boolean =>
  LEVELS.indexOf(levels.at(-1)!) >= LEVELS.indexOf(level);
