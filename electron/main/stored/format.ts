import * as v from 'valibot';
import { UserError } from '../../../shared/errors';
import { filterSchema, readOptionsSchema, whole } from '../../../shared/schemas';
import {
  placeSchema,
  PREFERENCES,
  savedFiltersSchema,
  tableChoiceSchema,
  type SavedFilter,
} from '../../../shared/settings';

// What is stored here opens in every later release. To change a format, raise its version, migrate the old
// one as it is read, and add a fixture beside the old one's.

const SETTINGS_VERSION = 5;
const FILTERS_VERSION = 3;

const integer = v.pipe(v.number(), v.integer());
const tabSchema = v.object({
  paths: v.pipe(v.array(v.string()), v.nonEmpty()),
  read: readOptionsSchema,
  globs: v.optional(v.array(v.string())),
  searchesArchives: v.optional(v.boolean()),
  maxUnpacked: v.optional(whole),
  excluded: v.optional(v.array(v.string())),
  filter: filterSchema,
  place: v.optional(placeSchema),
});

const settingsSchema = v.object({
  version: v.literal(SETTINGS_VERSION),
  ...PREFERENCES,
  spoolFolder: v.optional(v.string()),
  recent: v.array(v.string()),
  window: v.optional(
    v.object({ x: integer, y: integer, width: whole, height: whole, isMaximized: v.boolean() }),
  ),
  workspace: v.object({
    tabs: v.array(tabSchema),
    active: whole,
    /** By their places among `tabs`. */
    split: v.optional(
      v.object({ left: whole, right: whole, isOneDocument: v.boolean(), isInStep: v.boolean() }),
    ),
  }),
  /** A file is the same one for as long as its first `bytes` have this fingerprint. Lines count from 1. */
  bookmarks: v.array(
    v.object({
      path: v.string(),
      bytes: whole,
      fingerprint: whole,
      lines: v.array(whole),
      notes: v.optional(v.array(v.object({ line: whole, text: v.string() }))),
    }),
  ),
  /** By the paths that a tab was opened with. The last that was changed comes first. */
  tables: v.array(v.object({ paths: v.array(v.string()), ...tableChoiceSchema.entries })),
});

export type Settings = v.InferOutput<typeof settingsSchema>;
export type StoredTab = v.InferOutput<typeof tabSchema>;

export const DEFAULT_SETTINGS: Settings = {
  version: SETTINGS_VERSION,
  theme: 'system',
  zoom: 100,
  wraps: false,
  coloursLevels: true,
  showsDetail: false,
  showsTimeline: true,
  remembers: true,
  history: [],
  savedFilters: [],
  highlights: [],
  recent: [],
  workspace: { tabs: [], active: 0 },
  bookmarks: [],
  tables: [],
};

function parseVersioned(text: string): { version: number } | undefined {
  try {
    return v.parse(v.looseObject({ version: whole }), JSON.parse(text.replace(/^\ufeff/, '')));
  } catch {
    return undefined;
  }
}

export function parseSettings(text: string): Settings | 'damaged' | 'newer' {
  const stored = parseVersioned(text);
  if (stored && stored.version > SETTINGS_VERSION) return 'newer';
  // Each version only adds to the last. 2: what filters and tabs say of time, and `showsTimeline`.
  // 3: a filter's `sort` and `alternatives`, and `tables`. 4: a tab's `searchesArchives` and `maxUnpacked`.
  // 5: the workspace's `split`, and the `notes` of bookmarks.
  const parsed = v.safeParse(
    settingsSchema,
    stored && stored.version > 0 && { ...DEFAULT_SETTINGS, ...stored, version: SETTINGS_VERSION },
  );
  return parsed.success ? parsed.output : 'damaged';
}

export function toStoredText(value: unknown): Uint8Array[] {
  return [Buffer.from(`${JSON.stringify(value, undefined, 2)}\n`)];
}

function versionNeededBy({ filter }: SavedFilter): number {
  const { sort, alternatives, since, until, level, entries, merge } = filter;
  if (sort || alternatives?.length) return 3;
  return (since ?? until ?? level ?? (entries || merge)) ? 2 : 1;
}

/** As the lowest version that holds them. An earlier release would refuse a higher one, or misread a lower. */
export function formatFilters(filters: SavedFilter[]): Uint8Array[] {
  return toStoredText({ version: Math.max(1, ...filters.map(versionNeededBy)), filters });
}

export function parseFilters(text: string): SavedFilter[] {
  const stored = parseVersioned(text);
  if (stored && stored.version > FILTERS_VERSION) throw new UserError('it was exported by a newer Trawl');
  const parsed = v.safeParse(v.object({ filters: savedFiltersSchema }), stored);
  if (!parsed.success) throw new UserError('it is not a file of Trawl filters');
  return parsed.output.filters;
}
