import { areAmounts } from '../../../../shared/amounts';
import type { Field } from '../../../../shared/fields';

const LEVEL_NAME = /(?:^|[._])(?:level|levelname|loglevel|lvl|severity)$/i;
const TELLING_NAME = /(?:^|[._ ])(?:status|state|type|kind|category|result|outcome)(?:_?code)?$/i;
/** Other plain numbers are as likely ids, codes or times. */
const AMOUNT_NAME = /bytes|size|amount|price|total|cost|quantity|took|duration|latency|elapsed|(?:^|_)ms$/i;
const MOST_VALUES = 24;

export interface Suggestion {
  name: string;
  isLevel: boolean;
  /** No field has values that repeat, so this one's are to be added up instead. */
  isAmount?: boolean;
}

/** The first records of a log have few dates and times, but the whole of it has many. */
const isWordy = (values: string[]): boolean => values.every((value) => !/^\W*\d|\d:\d\d/.test(value));

/** The field that some records are best counted by: a level, or else one with a few values that repeat. */
export function suggestGrouping(records: Field[][]): Suggestion | undefined {
  const values = new Map<string, string[]>();
  for (const { name, value } of records.flat()) {
    if (value !== '') (values.get(name) ?? values.set(name, []).get(name)!).push(value);
  }
  const common = [...values].filter(([, all]) => 2 * all.length >= records.length);
  const level = common.find(([name]) => LEVEL_NAME.test(name));
  if (level) return { name: level[0], isLevel: true };
  const few = common.filter(([, all]) => {
    const { size } = new Set(all);
    return size > 1 && size <= MOST_VALUES && size < all.length;
  });
  const [name] = few.find(([each]) => TELLING_NAME.test(each)) ?? few.find(([, all]) => isWordy(all)) ?? [];
  if (name !== undefined) return { name, isLevel: false };
  const [repeating] =
    common.find(([, all]) => isWordy(all) && new Set(all).size > 1 && 2 * new Set(all).size <= all.length) ??
    [];
  const [amount] =
    common.findLast(
      ([each, all]) =>
        areAmounts(each, all) && (AMOUNT_NAME.test(each) || all.some((value) => /\d ?[a-z]+$/i.test(value))),
    ) ?? [];
  const chosen = repeating ?? amount;
  return chosen === undefined
    ? undefined
    : { name: chosen, isLevel: false, isAmount: repeating === undefined };
}
