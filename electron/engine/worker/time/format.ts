// Turns a format in strftime's letters into the kernel's steps. Detection also uses letters of its own: %!L is a
// level's letter, %!K and %!J are milliseconds and nanoseconds that may lack their zeros, and %!N goes on at the layout's second place.
import * as code from '../kernel/stamp-codes';
import { UserError } from '../../../../shared/errors';
import { NO_TIME, type TimeOptions } from '../../../../shared/time/options';
import { zoneNamed } from '../../../../shared/time/zone';

const SHORTHANDS: Record<string, string> = {
  T: '%H:%M:%S',
  R: '%H:%M',
  F: '%Y-%m-%d',
  D: '%m/%d/%y',
  r: '%I:%M:%S %p',
  c: '%a %b %d %H:%M:%S %Y',
  n: ' ',
  t: ' ',
};

const LETTERS: [letters: string[], step: number][] = [
  [['Y'], code.STEP_YEAR],
  [['y'], code.STEP_SHORT_YEAR],
  [['m'], code.STEP_MONTH],
  [['b', 'B', 'h'], code.STEP_MONTH_NAME],
  [['d', 'e'], code.STEP_DAY],
  [['j'], code.STEP_DAY_OF_YEAR],
  [['a', 'A'], code.STEP_WEEKDAY],
  [['H', 'k', 'I', 'l'], code.STEP_HOUR],
  [['M'], code.STEP_MINUTE],
  [['S'], code.STEP_SECOND],
  [['f', 'L', 'N'], code.STEP_FRACTION],
  [['p', 'P'], code.STEP_HALF_DAY],
  [['z', 'Z'], code.STEP_ANY_ZONE],
  [['s'], code.STEP_EPOCH],
  [['%'], code.STEP_LITERAL + 0x25],
  [['!L'], code.STEP_LEVEL_LETTER],
  [['!K'], code.STEP_MILLISECONDS],
  [['!J'], code.STEP_NANOSECONDS],
  [['!N'], code.STEP_NEXT_PLACE],
];

function stepsAsWritten(format: string): number[] {
  const plain = format.replace(/%(.)/g, (whole, letter: string) => SHORTHANDS[letter] ?? whole);
  // A zone and AM or PM find their own space. chrono's %.f has its dot within it.
  const pieces =
    plain
      .replace(/\s+(?=%:*[zZpP])/g, '')
      .replace(/%\.\d?f/g, '')
      .match(/%[-_0:\d]*!?.?|\s+|[^%\s]+/gsu) ?? [];
  return pieces.flatMap((piece) => {
    if (piece.trim() === '') return code.STEP_SPACES;
    if (piece[0] !== '%') return [...Buffer.from(piece)].map((byte) => code.STEP_LITERAL + byte);
    const step = LETTERS.find(([letters]) => letters.includes(piece.replace(/^%[-_0:\d]*/, '')))?.[1];
    if (step === undefined) throw new UserError(`${piece} is not a letter that a time format can have`);
    return step;
  });
}

/** A fraction and an offset are looked for on every line, since real files vary in both. Throws a `UserError`. */
export function stepsOf(format: string): number[] {
  const steps = stepsAsWritten(format);
  const has = (...wanted: number[]): boolean => wanted.some((step) => steps.includes(step));
  if (
    !has(code.STEP_EPOCH, code.STEP_DAY_OF_YEAR) &&
    !(has(code.STEP_DAY) && has(code.STEP_MONTH, code.STEP_MONTH_NAME))
  )
    throw new UserError('A time format needs a day and a month, or %s');
  if (has(code.STEP_LITERAL)) throw new UserError('A time format cannot hold a NUL');
  const hasFraction = has(code.STEP_FRACTION, code.STEP_MILLISECONDS);
  const completed = steps.flatMap((step) => {
    if (step === code.STEP_MINUTE && !has(code.STEP_SECOND)) return [step, code.STEP_ANY_SECOND];
    return step === code.STEP_SECOND && !hasFraction ? [step, code.STEP_ANY_FRACTION] : step;
  });
  const lacksZone = has(code.STEP_HOUR) && !has(code.STEP_ANY_ZONE);
  return [...completed, ...(lacksZone ? [code.STEP_ANY_OFFSET] : []), code.STEP_END];
}

/** As a user could type it. */
export function describeFormat(format: string): string {
  return format
    .replace('%!L', '')
    .replace(/%![JK]/, '%f')
    .replace('%!N', ' ');
}

/** Throws a `UserError` for a format that cannot be read, or a zone that there is not. */
export function checkTimeOptions({ format = NO_TIME, zone, zones = [] }: TimeOptions = {}): void {
  const unknown = [zone ?? [], zones.map((each) => each.zone)].flat().find((each) => !zoneNamed(each));
  if (unknown) throw new UserError(`There is no zone called ${unknown}`);
  if (format !== NO_TIME) stepsOf(format);
}
