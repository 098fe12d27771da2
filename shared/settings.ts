import * as v from 'valibot';
import { COLUMN_WIDTHS } from './column-widths';
import {
  KEPT_QUERIES,
  MAX_COLUMNS,
  MAX_HIGHLIGHTS,
  MAX_NAME_LENGTH,
  MAX_QUERY_LENGTH,
  MAX_SAVED_FILTERS,
} from './limits';
import { filterSchema, textUpTo, whole, wholeUpTo } from './schemas';
import { QUERY_MODES } from './view-spec';

export const savedFiltersSchema = v.pipe(
  v.array(v.object({ name: v.pipe(textUpTo(MAX_NAME_LENGTH), v.nonEmpty()), filter: filterSchema })),
  v.maxLength(MAX_SAVED_FILTERS),
);

/** The settings that the page may change. */
export const PREFERENCES = {
  theme: v.picklist(['system', 'light', 'dark']),
  /** Of the rows, in percent. */
  zoom: v.pipe(wholeUpTo(400), v.minValue(50)),
  wraps: v.boolean(),
  coloursLevels: v.boolean(),
  showsDetail: v.boolean(),
  showsTimeline: v.boolean(),
  /** Whether remembered indexes are built and used. */
  remembers: v.boolean(),
  /** Newest first. */
  history: v.pipe(
    v.array(v.object({ query: textUpTo(MAX_QUERY_LENGTH), mode: v.picklist(QUERY_MODES) })),
    v.maxLength(KEPT_QUERIES),
  ),
  savedFilters: savedFiltersSchema,
  highlights: v.pipe(
    v.array(v.object({ text: v.pipe(textUpTo(MAX_QUERY_LENGTH), v.nonEmpty()), colour: whole })),
    v.maxLength(MAX_HIGHLIGHTS),
  ),
};

export type Preferences = { [Name in keyof typeof PREFERENCES]: v.InferOutput<(typeof PREFERENCES)[Name]> };
export type SavedFilter = Preferences['savedFilters'][number];

export interface PageSettings extends Preferences {
  /** Paths, newest first. */
  recent: string[];
}

/** Where the user is in a tab. */
export const placeSchema = v.object({
  /** The top row of each pane. */
  top: v.object({ lines: whole, matches: whole }),
  /** The chosen line, as a row among all the lines. */
  current: v.optional(whole),
  showsMatchesOnly: v.boolean(),
  follows: v.boolean(),
});

export type Place = v.InferOutput<typeof placeSchema>;

/** What the user has chosen for a file's table view. */
export const tableChoiceSchema = v.object({
  /** Absent until they switch it themselves. */
  isOn: v.optional(v.boolean()),
  columns: v.pipe(
    v.array(
      v.object({
        name: textUpTo(MAX_NAME_LENGTH),
        isHidden: v.optional(v.boolean()),
        width: v.optional(
          v.pipe(v.number(), v.minValue(COLUMN_WIDTHS.least), v.maxValue(COLUMN_WIDTHS.most)),
        ),
      }),
    ),
    v.maxLength(MAX_COLUMNS),
  ),
});

export type TableChoice = v.InferOutput<typeof tableChoiceSchema>;
