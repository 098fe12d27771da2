import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';

/** Milliseconds. `cpu` adds up all threads. */
export interface Timing<T = unknown> {
  wall: number;
  cpu: number;
  result: T;
}

const ROUNDS = 5;
const LEAST_ROUNDS = 3;
/** Where either side takes this long, the least will do. */
const LONG_MILLISECONDS = 3000;
const MILLISECONDS_PER_TICK = 10;

export function percentile(values: number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.min(values.length - 1, Math.floor(share * values.length))]!;
}

/** Of this process and, on Linux, of the children it has waited for. */
function cpuSoFar(): number {
  const { user, system } = process.cpuUsage();
  const fields = existsSync('/proc/self/stat')
    ? readFileSync('/proc/self/stat', 'utf8').split(') ')[1]!.split(' ')
    : [];
  return (user + system) / 1000 + (Number(fields[13] ?? 0) + Number(fields[14] ?? 0)) * MILLISECONDS_PER_TICK;
}

export async function timeOnce<T>(work: () => T | Promise<T>): Promise<Timing<T>> {
  const cpu = cpuSoFar();
  const start = performance.now();
  const result = await work();
  return { wall: performance.now() - start, cpu: cpuSoFar() - cpu, result };
}

interface RaceOptions {
  rounds?: number;
  /** Runs before each timing, and is not counted. */
  prepare?: () => unknown;
}

/** Times the contenders in turns, so that a noisy moment hits them alike. Gives each one's median round. */
export async function race(
  contenders: (() => unknown)[],
  { rounds = ROUNDS, prepare }: RaceOptions = {},
): Promise<Timing[]> {
  const timings = contenders.map((): Timing[] => []);
  const isLong = (): boolean => timings.some(([first]) => first!.wall > LONG_MILLISECONDS);
  for (let round = 0; round < LEAST_ROUNDS || (round < rounds && !isLong()); round++) {
    for (const [index, work] of contenders.entries()) {
      await prepare?.();
      timings[index]!.push(await timeOnce(work));
    }
  }
  return timings.map((each) => each.toSorted((a, b) => a.wall - b.wall)[Math.floor(each.length / 2)]!);
}

/** A command's output. Status 1 is "no match", not a failure. */
export function output(command: string, words: string[], env = process.env): string {
  const { status, stdout, stderr, error } = spawnSync(command, words, {
    encoding: 'utf8',
    env,
    maxBuffer: 2 ** 30,
  });
  if (error || status === null || status > 1) throw error ?? new Error(`${command} failed: ${stderr}`);
  return stdout;
}
