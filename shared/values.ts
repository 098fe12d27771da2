// The kinds of value that a field can have, and the spellings of durations and sizes.

/** Durations are in seconds, sizes in bytes, and times in milliseconds since 1970. */
export type MeasureKind = 'number' | 'duration' | 'size' | 'time';
export type ValueKind = MeasureKind | 'text';

/** An amount in its unit is `amount * times / over`, so that 7 ms is the same number as 0.007 s. */
export interface Unit {
  kind: 'duration' | 'size';
  times: number;
  over: number;
}

const DURATIONS: [names: string, times: number, over: number][] = [
  ['ns nsec nanosecond nanoseconds', 1, 1e9],
  ['us µs μs usec microsecond microseconds', 1, 1e6],
  ['ms msec msecs millis millisecond milliseconds', 1, 1e3],
  ['s sec secs second seconds', 1, 1],
  ['m min mins minute minutes', 60, 1],
  ['h hr hrs hour hours', 3600, 1],
  ['d day days', 86_400, 1],
  ['w week weeks', 604_800, 1],
];

let units: Map<string, Unit> | undefined;

/** By name. A capital alone, as `ls -h` writes it, is a binary size; all other names are in lower case. */
export function allUnits(): Map<string, Unit> {
  const size = (times: number): Unit => ({ kind: 'size', times, over: 1 });
  return (units ??= new Map([
    ...DURATIONS.flatMap(([names, times, over]) =>
      names.split(' ').map((name): [string, Unit] => [name, { kind: 'duration', times, over }]),
    ),
    ...['b', 'byte', 'bytes'].map((name): [string, Unit] => [name, size(1)]),
    ...[...'kmgtp'].flatMap((letter, at): [string, Unit][] => [
      [`${letter}b`, size(1000 ** (at + 1))],
      ...[`${letter}ib`, `${letter}i`, letter.toUpperCase()].map((name): [string, Unit] => [
        name,
        size(1024 ** (at + 1)),
      ]),
    ]),
  ]));
}

export interface Quantity {
  kind: Unit['kind'];
  amount: number;
  /** How many decimals it can have, so that a sum can be rounded to as many. */
  decimals: number;
}

const PART = /(\d(?:[\d.,]*\d)?|\.\d+)([ \xa0]?)([a-zµμ]+)(?:,? (?=\d))?/iy;
const CLOCK = /^(?:(\d+)(?:\.| days?,? |-))?(\d{1,5}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?$/;
const ISO_DURATION = /^P(?=.*\d)(\d+W)?(\d+D)?(?:T([\d.]+H)?([\d.]+M)?([\d.]+S)?)?$/;
const LONGEST_QUANTITY = 64;

/** Spells an amount as JavaScript does, by a file's decimal mark. */
type Normaliser = (amount: string) => string | undefined;

function plainAmount(text: string): string | undefined {
  if (!text.includes(',')) return text.indexOf('.') === text.lastIndexOf('.') ? text : undefined;
  if (/^[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text)) return text.replaceAll(',', '');
  return /^\d+,\d+$/.test(text) ? text.replace(',', '.') : undefined;
}

function sumOfParts(text: string, normalise?: Normaliser): Quantity | undefined {
  let sum: Quantity | undefined;
  for (PART.lastIndex = 0; PART.lastIndex < text.length;) {
    const [, written = '', gap, name = ''] = PART.exec(text) ?? [];
    const unit = allUnits().get(name) ?? allUnits().get(name.toLowerCase());
    // `1.234ms` is a program's spelling, whatever the file's decimal mark.
    const byFile = unit && (gap || written.includes(',')) ? normalise?.(written) : undefined;
    const amount = byFile ?? plainAmount(written);
    if (!unit || !amount || (sum && (unit.kind === 'size' || sum.kind === 'size'))) return undefined;
    const [whole, fraction = ''] = amount.split('.');
    sum = {
      kind: unit.kind,
      amount:
        (sum?.amount ?? 0) + (Number(whole + fraction) * unit.times) / (10 ** fraction.length * unit.over),
      decimals: Math.max(sum?.decimals ?? 0, fraction.length + Math.round(Math.log10(unit.over))),
    };
  }
  return sum;
}

/** A duration such as `250ms`, `2m30s`, `00:02:30` or `PT2M30S`, or a size such as `10MB` or `1.5GiB`. */
export function readQuantity(written: string, normalise?: Normaliser): Quantity | undefined {
  if (written.length > LONGEST_QUANTITY) return undefined;
  const text = written.trim().replace(/^[+-]/, '');
  const [isClock, days = 0, hours, minutes, seconds = '0'] = CLOCK.exec(text) ?? [];
  const spelled = isClock
    ? `${days}d${hours}h${minutes}m${seconds.replace(',', '.')}s`
    : ISO_DURATION.exec(text)?.slice(1).join('').toLowerCase();
  const quantity = spelled === undefined ? sumOfParts(text, normalise) : sumOfParts(spelled);
  return quantity && written.trim()[0] === '-' ? { ...quantity, amount: -quantity.amount } : quantity;
}
