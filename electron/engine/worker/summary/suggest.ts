import type { Field } from '../../../../shared/fields';

const LEVEL_NAME = /(?:^|[._])(?:level|levelname|loglevel|lvl|severity)$/i;
const TELLING_NAME = /(?:^|[._ ])(?:status|state|type|kind|category|result|outcome)(?:_?code)?$/i;
const MOST_VALUES = 24;

export interface Suggestion {
  name: string;
  isLevel: boolean;
}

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
  // The first records of a log have few dates and times, but the whole of it has many.
  const [name] =
    few.find(([each]) => TELLING_NAME.test(each)) ??
    few.find(([, all]) => all.every((value) => !/^\W*\d|\d:\d\d/.test(value))) ??
    [];
  return name === undefined ? undefined : { name, isLevel: false };
}
