// Made-up logs, with what each of their lines is known to be by how it was made.
import fc from 'fast-check';
import { LEVELS } from '../../../shared/time/levels';
import { DAY, HOUR, MINUTE, SECOND, zoneOfOffset } from '../../../shared/time/zone';

export interface TrueEntry {
  /** NaN for none. */
  time: number;
  level: number;
  lines: string[];
}

export interface Log {
  /** The lines before the first entry. */
  preamble: string[];
  entries: TrueEntry[];
  style: Style;
  /** Of its last stamp, in minutes, if it names one. */
  lastOffset?: number;
}

interface Made {
  time: number;
  offset: number;
  level: string;
  words: string;
  more: string[];
}

const wall = ({ time, offset }: Made): string => new Date(time + offset * MINUTE).toISOString().slice(0, -1);
const iso = (made: Made): string => wall(made) + zoneOfOffset(made.offset);
const named = ({ level }: Made, dress: (level: string) => string): string =>
  level === 'none' ? '' : dress(level);

/** Each gives the lines of an entry. */
const STYLES = {
  iso: (made: Made) => [
    `${iso(made)} ${named(made, (level) => `${level.toUpperCase()} `)}it ${made.words}`,
    ...made.more,
  ],
  bare: (made: Made) => [
    `[${wall(made).replace('T', ' ').replace('.', ',')}] ${named(made, (level) => `[${level}] `)}it ${made.words}`,
    ...made.more,
  ],
  syslog: (made: Made) => {
    const [, day, month, , clock] = new Date(made.time).toUTCString().split(' ');
    return [
      `${month} ${day!.replace(/^0/, ' ')} ${clock} host app[7]: ${named(made, (level) => `${level}: `)}it ${made.words}`,
      ...made.more,
    ];
  },
  json: (made: Made) => [
    JSON.stringify({
      inner: { time: 5 },
      msg: `it ${made.words}`,
      level: named(made, String) || undefined,
      time: iso(made),
    }),
    ...made.more,
  ],
  table: (made: Made) =>
    `"${[`it ${made.words}`, ...made.more].join('\n')}",${Number.isNaN(made.time) ? '' : iso(made)},${named(made, String)}`.split(
      '\n',
    ),
  none: (made: Made) => [`${named(made, (level) => `${level}: `)}it ${made.words}`],
};
export type Style = keyof typeof STYLES;

/** Half a minute before midnight, before New Year, and before Europe's clocks go back. */
const STARTS = [
  Date.UTC(2024, 2, 14, 23, 59, 30),
  Date.UTC(2023, 11, 31, 23, 59, 30),
  Date.UTC(2024, 9, 27, 0, 59, 30),
];
export const LOG_WORDS = ['cart', 'pay', 'disk', 'ж'];

const words = fc
  .oneof(
    { weight: 12, arbitrary: fc.array(fc.constantFrom(...LOG_WORDS, 'x', 'y'), { maxLength: 3 }) },
    {
      weight: 1,
      arbitrary: fc.array(fc.constantFrom('x', 'filler', 'disk'), { minLength: 30, maxLength: 80 }),
    },
  )
  .map((some) => some.join(' '));
const continuation = words.map((text) => `  at ${text}`);
const step = fc.oneof(
  { weight: 10, arbitrary: fc.constantFrom(0, 0, 1, 250, SECOND, 7 * SECOND, 20 * SECOND) },
  { weight: 2, arbitrary: fc.constantFrom(-SECOND, -40 * SECOND) },
  { weight: 1, arbitrary: fc.constantFrom(HOUR, 3 * DAY, 100 * DAY) },
);
const draft = fc.record({
  step,
  astray: fc.oneof(
    { weight: 15, arbitrary: fc.constant(0) },
    { weight: 1, arbitrary: fc.constantFrom(-400 * DAY, 2 * DAY, 400 * DAY, NaN) },
  ),
  offset: fc.constantFrom(0, 0, 0, 60, 120, -330),
  level: fc.constantFrom(...LEVELS, 'info', 'info', 'error'),
  words,
  more: fc.oneof(
    { weight: 3, arbitrary: fc.constant<string[]>([]) },
    { weight: 1, arbitrary: fc.array(continuation, { minLength: 1, maxLength: 7 }) },
  ),
});

export function logs(styles = Object.keys(STYLES) as Style[]): fc.Arbitrary<Log> {
  return fc
    .record({
      style: fc.constantFrom(...styles),
      start: fc.constantFrom(...STARTS),
      preamble: fc.oneof(fc.constant<string[]>([]), fc.array(continuation, { maxLength: 2 })),
      drafts: fc.array(draft, { minLength: 4, maxLength: 30, size: 'max' }),
    })
    .map(({ style, start, preamble, drafts }): Log => {
      const hasOffsets = style === 'iso' || style === 'json' || style === 'table';
      let [clock, lastOffset]: [number, number | undefined] = [start, undefined];
      const entries = drafts.map(({ step: length, astray, offset: any, ...rest }, at): TrueEntry => {
        clock += length;
        // Syslog has neither fractions nor the years that would show a stamp to be astray.
        const lacksTime = style === 'none' || (style === 'table' && Number.isNaN(astray) && at > 2);
        const time = lacksTime
          ? NaN
          : style === 'syslog'
            ? Math.floor(clock / SECOND) * SECOND
            : clock + (astray || 0);
        const offset = hasOffsets ? any : 0;
        if (hasOffsets && !lacksTime) lastOffset = offset;
        // The first two show where the levels stand.
        const level = at < 2 ? ['info', 'warn'][at]! : rest.level;
        return {
          time,
          level: LEVELS.indexOf(level as 'none'),
          lines: STYLES[style]({ ...rest, level, time, offset }),
        };
      });
      return {
        style,
        entries,
        lastOffset,
        preamble: style === 'table' ? ['message,time,level'] : style === 'none' ? [] : preamble,
      };
    });
}

export const linesOfLog = ({ preamble, entries }: Log): string[] => [
  ...preamble,
  ...entries.flatMap(({ lines }) => lines),
];
