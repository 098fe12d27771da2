import { DATE_ORDERS, type DateOrder } from '../../../../shared/time/options';
import { indexOfName, type FieldOrder, type Scheme } from '../fields/scheme';
import { splitterFor } from '../fields/split';

// Whether a field's dates have their day or their month first.

export const DAY_AND_MONTH =
  /^\[?(?:\p{L}{2,10}\.?,? |\d\d?:[\d:.,]+(?: ?[AaPp][Mm])?,? +)?(\d\d?)([-/.])(\d\d?)\2(\d{4}|\d\d)(?![\d/.-])/u;
const MAY_HAVE_ONE = /\d\\?[-/.]\d\d?\\?[-/.]\d\d/;

export function usualOrderOf(text: string): DateOrder {
  return text.includes('/') ? 'mdy' : 'dmy';
}

export function orderOfField({ dateOrders = [], names }: Scheme, name: string): FieldOrder | undefined {
  const own = names[indexOfName(names, name, false)] ?? name;
  // A file seldom has both.
  return dateOrders.find(({ field }) => field === own) ?? dateOrders[0];
}

/** The groups of `DAY_AND_MONTH` that have the year, the month and the day. */
const PARTS = { dmy: [4, 3, 1], mdy: [4, 1, 3], ymd: [1, 3, 4] };

/** Those under which the most of some dates can be. Only with dashes or slashes may a short year come first. */
export function ordersThatFit(dates: RegExpExecArray[]): DateOrder[] {
  const fits = (order: DateOrder, date: RegExpExecArray): boolean => {
    const [year, month, day] = PARTS[order].map((part) => date[part]!);
    return (
      Number(month) <= 12 && Number(day) <= 31 && (order !== 'ymd' || (year!.length === 2 && date[2] !== '.'))
    );
  };
  const counts = DATE_ORDERS.map((order) => dates.filter((date) => fits(order, date)).length);
  return DATE_ORDERS.filter((_, at) => counts[at] === Math.max(...counts));
}

/** By the values; where they cannot settle it, the reading with the shortest span. */
function orderOf(dates: RegExpExecArray[]): Omit<FieldOrder, 'field'> {
  const spanUnder = (order: DateOrder): number => {
    // Only dashes make a short year as likely first as last.
    if (order === 'ymd' && dates[0]![2] !== '-') return Infinity;
    const [year, month, day] = PARTS[order] as [number, number, number];
    const times = dates.map((date) =>
      Date.UTC(Number(date[year]), Number(date[month]) - 1, Number(date[day])),
    );
    return times.reduce((a, b) => Math.max(a, b)) - times.reduce((a, b) => Math.min(a, b));
  };
  const usual = dates[0]![2] === '-' && dates[0]![4]!.length === 2 ? 'ymd' : usualOrderOf(dates[0]![0]);
  const orders = ordersThatFit(dates).sort(
    (a, b) => spanUnder(a) - spanUnder(b) || Number(b === usual) - Number(a === usual),
  );
  return { order: orders[0]!, isGuess: orders.length > 1 };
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
