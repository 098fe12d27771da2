import { DAY, fixedOffsetOf, HOUR, MINUTE, offsetAt, SECOND, timeOf, type Zone } from './zone';

// Lengths of time, and the bars of a histogram.

const UNITS: Record<string, number> = { ms: 1, s: SECOND, m: MINUTE, h: HOUR, d: DAY, w: 7 * DAY };
const PART = /(\d{1,9}(?:\.\d+)?) ?(ms|[smhdw])/gi;

/** Such as `15m` or `1h30m`, in milliseconds. */
export function parseLength(text: string): number | undefined {
  if (text === '' || text.replace(PART, '').trim() !== '') return undefined;
  const parts = [...text.matchAll(PART)].map(
    ([, amount, unit]) => Number(amount) * UNITS[unit!.toLowerCase()]!,
  );
  return parts.length > 0 ? parts.reduce((sum, part) => sum + part) : undefined;
}

/** With its two largest units, such as "2 h 5 min" or "1.250 s". */
export function describeLength(length: number): string {
  if (length < SECOND) return `${Number(length.toFixed(3))} ms`;
  if (length < MINUTE) return `${Number((Math.floor(length) / SECOND).toFixed(3))} s`;
  const [large, name, small, smallName] =
    length < HOUR
      ? [MINUTE, 'min', SECOND, 's']
      : length < DAY
        ? [HOUR, 'h', MINUTE, 'min']
        : [DAY, 'd', HOUR, 'h'];
  const rest = Math.floor((length % large) / small);
  return `${Math.floor(length / large)} ${name}${rest > 0 ? ` ${rest} ${smallName}` : ''}`;
}

const ROUND_STEPS = [
  ...[1, 2, 5, 10, 20, 50, 100, 200, 500],
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((count) => count * unit)),
  ...[1, 2, 3, 6, 12].map((count) => count * HOUR),
  ...[1, 2, 7, 14, 28, 91, 364].map((count) => count * DAY),
];

/** The shortest round step that cuts a length into no more than so many. */
export function roundStep(length: number, most: number): number {
  const year = ROUND_STEPS.at(-1)!;
  return ROUND_STEPS.find((step) => step * most >= length) ?? Math.ceil(length / most / year) * year;
}

/** Weeks start on Monday, and 1970 did not. */
const FIRST_MONDAY = 4 * DAY;

/** The start of the step that a time lies in, counted on the zone's clock. */
export function startOfStep(time: number, step: number, zone: Zone): number {
  const offset = offsetAt(zone, time);
  const origin = step % (7 * DAY) === 0 ? FIRST_MONDAY : 0;
  const wall = Math.floor((Math.floor(time) + offset - origin) / step) * step + origin;
  // An hour that the clock shows twice is two steps; a day that has it is one.
  return step <= HOUR && offsetAt(zone, wall - offset) === offset
    ? wall - offset
    : Math.min(time, timeOf(zone, wall));
}

export function nextStep(start: number, step: number, zone: Zone): number {
  if (fixedOffsetOf(zone) !== undefined) return start + step;
  // A change of the clock makes a step longer or shorter.
  for (let time = start + (step > DAY ? step - DAY : 0); ;) {
    const next = startOfStep((time += Math.min(step, 15 * MINUTE)), step, zone);
    if (next > start) return next;
  }
}
