import type { DateOrder } from '../../../../shared/time/options';
import { indexOfName, type FieldOrder, type Scheme } from '../fields/scheme';
import { splitterFor } from '../fields/split';

// Whether a field's dates have their day or their month first.

export const DAY_AND_MONTH = /^\[?(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?![\d/.-])/;
const MAY_HAVE_ONE = /\d\\?[-/.]\d\d?\\?[-/.]\d\d/;

export function usualOrderOf(text: string): DateOrder {
  return text.includes('/') ? 'mdy' : 'dmy';
}

export function orderOfField({ dateOrders = [], names }: Scheme, name: string): FieldOrder | undefined {
  const own = names[indexOfName(names, name, false)] ?? name;
  // A file seldom has both.
  return dateOrders.find(({ field }) => field === own) ?? dateOrders[0];
}

/** By the values; where they cannot settle it, the reading with the shortest span. */
function orderOf(dates: RegExpExecArray[]): Omit<FieldOrder, 'field'> {
  const spanWith = (day: number, month: number): number => {
    const times = dates.map((date) => Date.UTC(Number(date[4]), Number(date[month]) - 1, Number(date[day])));
    return times.reduce((a, b) => Math.max(a, b)) - times.reduce((a, b) => Math.min(a, b));
  };
  const pastTwelve = (part: number): number => dates.filter((date) => Number(date[part]) > 12).length;
  const lead = pastTwelve(1) - pastTwelve(3);
  const shorter = lead || spanWith(3, 1) - spanWith(1, 3);
  return {
    order: shorter > 0 ? 'dmy' : shorter < 0 ? 'mdy' : usualOrderOf(dates[0]![0]),
    isGuess: lead === 0,
  };
}

/** For each field that has such dates in some lines. Those that are sure come first. */
export function dateOrdersIn(lines: string[], scheme: Scheme): FieldOrder[] | undefined {
  const split = splitterFor(scheme);
  const byField = new Map<string, RegExpExecArray[]>();
  // A pattern may be the user's, and slow. Its dates are found among the words.
  const fieldsOf = scheme.kind === 'pattern' ? splitterFor({ kind: 'text', names: [] }) : split;
  for (const field of lines
    .filter((line) => MAY_HAVE_ONE.test(line))
    .flatMap((line) => fieldsOf(line) ?? [])) {
    const date = field && DAY_AND_MONTH.exec(field.value);
    if (date && !byField.get(field.name)?.push(date)) byField.set(field.name, [date]);
  }
  const all = [...byField].map(([field, dates]) => ({ field, ...orderOf(dates) }));
  const sure = all.filter(({ isGuess }) => !isGuess);
  const agree = sure.length > 0 && sure.every(({ order }) => order === sure[0]!.order);
  return all.length === 0
    ? undefined
    : agree
      ? [sure[0]!]
      : [...sure, ...all.filter(({ isGuess }) => isGuess)];
}
