import * as v from 'valibot';
import { ENCODINGS } from './encodings';
import {
  MAX_CONTEXT_LINES,
  MAX_KEYWORD_CHARACTERS,
  MAX_KEYWORDS,
  MAX_QUERY_LENGTH,
  MAX_SEPARATOR_LENGTH,
} from './limits';
import { QUERY_MODES, type FilterSpec, type LineRange, type ReadOptions } from './view-spec';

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

export const filterSchema: v.GenericSchema<FilterSpec> = v.object({
  query: textUpTo(MAX_QUERY_LENGTH),
  mode: v.picklist(QUERY_MODES),
  caseSensitive: v.boolean(),
  wholeWord: v.boolean(),
  invert: v.boolean(),
  anyOf: keywords,
  noneOf: keywords,
  before: wholeUpTo(MAX_CONTEXT_LINES),
  after: wholeUpTo(MAX_CONTEXT_LINES),
  range: v.optional(rangeSchema),
});

export const readOptionsSchema: v.GenericSchema<ReadOptions> = v.object({
  encoding: v.optional(v.picklist(ENCODINGS)),
  separator: v.optional(v.pipe(textUpTo(MAX_SEPARATOR_LENGTH), v.nonEmpty())),
  rawEscapes: v.optional(v.boolean()),
});
