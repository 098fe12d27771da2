import * as v from 'valibot';
import { ENCODINGS } from './encodings';
import { FIELD_FORMATS, type FieldOptions } from './fields';
import {
  MAX_AGGREGATES,
  MAX_CONTEXT_LINES,
  MAX_KEYWORD_CHARACTERS,
  MAX_KEYWORDS,
  MAX_NAME_LENGTH,
  MAX_QUERY_LENGTH,
  MAX_QUERY_TERMS,
  MAX_SEPARATOR_LENGTH,
} from './limits';
import { PERCENTILES, STATISTICS, type SummarySpec } from './summary';
import { LEVELS } from './time/levels';
import { DATE_ORDERS, type TimeOptions } from './time/options';
import { QUERY_MODES, type FilterSpec, type FindSpec, type LineRange, type ReadOptions } from './view-spec';

export const whole = v.pipe(v.number(), v.safeInteger(), v.minValue(0));

export function wholeUpTo(most: number): v.GenericSchema<number> {
  return v.pipe(whole, v.maxValue(most));
}

export function textUpTo(most: number): v.GenericSchema<string> {
  return v.pipe(v.string(), v.maxLength(most));
}

const keywords = v.pipe(v.array(textUpTo(MAX_KEYWORD_CHARACTERS)), v.maxLength(MAX_KEYWORDS));
const rangeEnd = v.optional(v.pipe(v.number(), v.safeInteger(), v.notValue(0)));

export const rangeSchema: v.GenericSchema<LineRange> = v.object({ from: rangeEnd, to: rangeEnd });

const fieldName = textUpTo(MAX_QUERY_LENGTH);

const fieldOptionsSchema: v.GenericSchema<FieldOptions> = v.object({
  format: v.optional(v.picklist(FIELD_FORMATS)),
  delimiter: v.optional(v.pipe(v.string(), v.regex(/^[^"\r\n]$/))),
  header: v.optional(v.boolean()),
  pattern: v.optional(textUpTo(MAX_QUERY_LENGTH)),
  decimal: v.optional(v.picklist(['.', ','])),
});

export const summarySchema: v.GenericSchema<SummarySpec> = v.strictObject({
  groupBy: v.optional(fieldName),
  words: v.optional(v.boolean()),
  aggregates: v.pipe(v.array(fieldName), v.maxLength(MAX_AGGREGATES)),
  percentiles: v.optional(v.boolean()),
  rankBy: v.optional(
    v.strictObject({ field: fieldName, statistic: v.picklist([...STATISTICS, ...PERCENTILES]) }),
  ),
});

export const typedTime = textUpTo(MAX_NAME_LENGTH);

export const filterSchema: v.GenericSchema<FilterSpec> = v.object({
  query: textUpTo(MAX_QUERY_LENGTH),
  alternatives: v.optional(v.pipe(v.array(textUpTo(MAX_QUERY_LENGTH)), v.maxLength(MAX_QUERY_TERMS))),
  mode: v.picklist(QUERY_MODES),
  caseSensitive: v.boolean(),
  wholeWord: v.boolean(),
  invert: v.boolean(),
  anyOf: keywords,
  noneOf: keywords,
  before: wholeUpTo(MAX_CONTEXT_LINES),
  after: wholeUpTo(MAX_CONTEXT_LINES),
  range: v.optional(rangeSchema),
  unique: v.optional(v.object({ by: v.optional(fieldName) })),
  fields: v.optional(fieldOptionsSchema),
  asRecords: v.optional(v.boolean()),
  since: v.optional(typedTime),
  until: v.optional(typedTime),
  level: v.optional(v.picklist(LEVELS)),
  entries: v.optional(v.boolean()),
  merge: v.optional(v.boolean()),
  sort: v.optional(v.object({ by: fieldName, descending: v.optional(v.boolean()) })),
});

export const findSchema: v.GenericSchema<FindSpec> = v.strictObject({
  query: textUpTo(MAX_QUERY_LENGTH),
  caseSensitive: v.boolean(),
  wholeWord: v.boolean(),
  isEverywhere: v.boolean(),
});

// A name is not looked up here: one that this machine's tables lack must not spoil all that is stored with it.
const zone = v.pipe(textUpTo(MAX_NAME_LENGTH), v.regex(/^([+-]\d\d:\d\d|[A-Za-z][\w/+-]*)$/));

const timeOptionsSchema: v.GenericSchema<TimeOptions> = v.object({
  zone: v.optional(zone),
  zones: v.optional(v.array(v.object({ glob: fieldName, zone }))),
  format: v.optional(fieldName),
  field: v.optional(fieldName),
  year: v.optional(v.pipe(wholeUpTo(9999), v.minValue(1900))),
  dateOrder: v.optional(v.picklist(DATE_ORDERS)),
});

export const readOptionsSchema: v.GenericSchema<ReadOptions> = v.object({
  encoding: v.optional(v.picklist(ENCODINGS)),
  separator: v.optional(v.pipe(textUpTo(MAX_SEPARATOR_LENGTH), v.nonEmpty())),
  rawEscapes: v.optional(v.boolean()),
  time: v.optional(timeOptionsSchema),
});
