import { readQuantity } from './values';

const NUMBER =
  /^\(?[+\-\u2212]?(?:[$€£¥] ?)?-?(?:(?:\d+|\d{1,3}(?:[,. '’\xa0\u202f]\d{3})+)(?:[.,]\d+)?|\.\d+)(?:e[+-]?\d+)?(?:[ \xa0]?[$€£¥%])?\)?$/i;
const MISSING = /^(?:-|null|none|nan|n\/?a|)$/i;
/** Under such a name, `14:03:20` is a time of day and no duration. */
const CLOCK_NAME = /^(?:time|timestamp|ts|date|at)$/i;
const LEAST_SHARE = 0.6;

/** Whether a field's values are mostly numbers, durations or sizes. Nothing while it has had none. */
export function areAmounts(name: string, values: string[]): boolean | undefined {
  const present = values.filter((value) => !MISSING.test(value));
  const isAmount = (value: string): boolean =>
    NUMBER.test(value) ||
    (readQuantity(value) !== undefined && !(value.includes(':') && CLOCK_NAME.test(name)));
  return present.length === 0 ? undefined : present.filter(isAmount).length >= LEAST_SHARE * present.length;
}
