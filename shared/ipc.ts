import * as v from 'valibot';
import type { CommandId } from './commands';
import type { FieldsDescription } from './fields';
import { MAX_LOCATED_LINES, MAX_NOTE_LENGTH, MAX_ROWS_PER_REQUEST, MAX_SEPARATOR_LENGTH } from './limits';
import type { Detail, LineRef, Rank, Row, RowEntry, RowsAnswer, Span } from './rows';
import {
  filterSchema,
  findSchema,
  rangeSchema,
  readOptionsSchema,
  summarySchema,
  textUpTo,
  typedTime,
  whole,
  wholeUpTo,
} from './schemas';
import { placeSchema, PREFERENCES, tableChoiceSchema, type PageSettings } from './settings';
import type { FilesAnswer, TabStart, WorkspaceStatus } from './status';
import type { SummarySpec } from './summary';
import { MAX_PARTS, RANKINGS, type TemplateList } from './templates';
import { MAX_BARS, type Timeline } from './time/timeline';

const nothing = v.strictObject({});
const tab = { tabId: whole };
/** Without `viewId`, all the lines of the tab. */
const view = { ...tab, viewId: v.optional(whole) };

const time = v.pipe(v.number(), v.minValue(-1e15), v.maxValue(1e15));
const ref = v.strictObject({ fileId: whole, line: whole });
const point = v.strictObject({ ref, column: v.optional(whole) });
const someLines = {
  lines: v.picklist(['all', 'matches']),
  /** Both ends are included, and may come in either order. Columns count only if both have one. */
  between: v.optional(v.strictTuple([point, point])),
};
const someRows = { first: whole, count: wholeUpTo(MAX_ROWS_PER_REQUEST) };

const FINDINGS_FORMATS = ['markdown', 'text'] as const;
export type FindingsFormat = (typeof FINDINGS_FORMATS)[number];

/** All that the page can ask for. No request carries a path: the page reads only what the user opened. */
export const REQUESTS = {
  hello: nothing,
  openDialog: nothing,
  openFolder: nothing,
  /** Without `tabIds`, all of them. */
  joinTabs: v.strictObject({ tabIds: v.optional(v.array(whole)), merges: v.optional(v.boolean()) }),
  /** Answers the offer to merge the logs that were opened together. */
  mergeOpened: v.strictObject({ isWanted: v.boolean() }),
  openSample: nothing,
  openRecent: v.strictObject({ index: whole }),
  clearRecent: nothing,
  reopenTabs: nothing,
  setPreferences: v.partial(v.strictObject(PREFERENCES)),
  chooseSpoolFolder: nothing,
  importFilters: nothing,
  exportFilters: nothing,
  chooseKeywordList: nothing,
  cancelTask: nothing,
  /** The text that is selected in the page itself, outside the rows. */
  copyText: nothing,
  cacheUse: nothing,
  clearCache: nothing,
  activateTab: v.strictObject(tab),
  closeTab: v.strictObject(tab),
  setFilter: v.strictObject({ ...tab, filterId: whole, filter: filterSchema }),
  /** Without `find`, nothing is looked for. */
  setFind: v.strictObject({ ...tab, findId: whole, find: v.optional(findSchema) }),
  /** Puts another tab beside this one; without `otherId`, a second view of the same. */
  split: v.strictObject({ ...tab, otherId: v.optional(whole) }),
  /** Leaves this tab alone in view. */
  unsplit: v.strictObject(tab),
  keepInStep: v.strictObject({ isInStep: v.boolean() }),
  /** Opens the tab anew, with the archives in it as folders. */
  searchArchives: v.strictObject(tab),
  copyPath: v.strictObject(tab),
  copyCommand: v.strictObject(tab),
  share: v.strictObject({
    ...tab,
    ...someLines,
    lines: v.picklist(['all', 'matches', 'bookmarks']),
    format: v.picklist(FINDINGS_FORMATS),
    toFile: v.boolean(),
  }),
  setReadOptions: v.strictObject({ ...tab, read: readOptionsSchema }),
  save: v.strictObject({
    ...tab,
    ...someLines,
    range: v.optional(rangeSchema),
    appends: v.optional(v.boolean()),
    separator: v.optional(textUpTo(MAX_SEPARATOR_LENGTH)),
  }),
  copy: v.strictObject({ ...tab, ...someLines, lineNumbers: v.boolean() }),
  detail: v.strictObject({ ...tab, ref }),
  /** With its entry, and no marks. */
  rowAt: v.strictObject({ ...tab, ref }),
  setPlace: v.strictObject({ ...tab, place: placeSchema }),
  setTable: v.strictObject({ ...tab, table: tableChoiceSchema }),
  toggleBookmark: v.strictObject({ ...tab, ref, onlyAdds: v.optional(v.boolean()) }),
  /** Makes the line a bookmark if it is none. */
  setNote: v.strictObject({ ...tab, ref, note: textUpTo(MAX_NOTE_LENGTH) }),
  /** Over all the lines, or for what Find has found among the filter's rows, over those. */
  matchMap: v.strictObject({ ...tab, viewId: whole, amongRows: v.optional(v.boolean()) }),
  files: v.strictObject({ ...tab, ...someRows, onlyWithMatches: v.boolean() }),
  /** Without `ids`, all the files. */
  setIncluded: v.strictObject({ ...tab, ids: v.optional(v.array(whole)), isIncluded: v.boolean() }),
  describeFields: v.strictObject(tab),
  firstSummary: v.strictObject(tab),
  summarise: v.strictObject({ ...tab, spec: v.optional(summarySchema) }),
  /** Without a ranking, the list is closed. `anew` is for a file that has grown. */
  listTemplates: v.strictObject({
    ...tab,
    ranking: v.optional(v.picklist(RANKINGS)),
    anew: v.optional(v.boolean()),
  }),
  templates: v.strictObject(tab),
  countPartValues: v.strictObject({ ...tab, part: v.optional(wholeUpTo(MAX_PARTS)) }),
  templateOf: v.strictObject({ ...tab, ref }),
  setLookup: v.strictObject({ ...tab, isWanted: v.boolean() }),
  saveSummary: v.strictObject({ ...tab, format: v.picklist(['csv', 'json']) }),
  cancel: v.strictObject(tab),
  resume: v.strictObject(tab),
  reload: v.strictObject(tab),
  remember: v.strictObject(tab),
  rows: v.strictObject({
    ...view,
    ...someRows,
    column: whole,
    /** Where the page believes a line is. `first` is shifted by as much as that line has moved. */
    anchor: v.optional(v.strictObject({ ref, row: whole })),
    locate: v.optional(v.pipe(v.array(ref), v.maxLength(MAX_LOCATED_LINES))),
  }),
  /** Here and in `rows`, a line past the end of its file stands for the file's last line. */
  rankOf: v.strictObject({ ...view, ref }),
  lineAt: v.strictObject({ ...view, kind: v.picklist(['rows', 'matches']), index: whole }),
  /** The first match at or after a line, or else the last, in the files' order even if the view is sorted. */
  matchFrom: v.strictObject({ ...tab, viewId: whole, ref }),
  firstMark: v.strictObject({ ...view, ref }),
  /** Of the filter's range, or else of the whole log, in about so many bars. */
  timeline: v.strictObject({ ...tab, bars: v.pipe(wholeUpTo(MAX_BARS), v.minValue(1)) }),
  /** A clock time is the one nearest to `near`, or the first after `after`. */
  readTime: v.strictObject({ ...tab, text: typedTime, near: v.optional(time), after: v.optional(time) }),
  entryAtTime: v.strictObject({ ...tab, time }),
  entryOf: v.strictObject({ ...tab, ref }),
  nextError: v.strictObject({ ...view, from: ref, step: v.picklist([1, -1]), isIncluded: v.boolean() }),
};

export type RequestName = keyof typeof REQUESTS;
export type RequestOf<Name extends RequestName> = v.InferOutput<(typeof REQUESTS)[Name]>;

export interface Saved {
  path: string;
  /** A whole sentence on why lines may be missing. */
  caveat?: string;
}

interface Answers {
  /** The `contentId` from then on. */
  reload: number;
  cacheUse: { bytes: number; capBytes: number };
  describeFields: FieldsDescription;
  firstSummary: SummarySpec;
  saveSummary: Saved | undefined;
  templates: TemplateList | undefined;
  /** Null for a line that has none. */
  templateOf: string | null;
  files: FilesAnswer;
  importFilters: number | undefined;
  exportFilters: string | undefined;
  chooseKeywordList: string[] | undefined;
  copy: { lines: number; caveat?: string } | 'too large';
  copyCommand: { caveat?: string };
  share: { lines: number; path?: string; caveat?: string } | undefined;
  detail: Detail | undefined;
  rowAt: Row | undefined;
  timeline: Timeline | undefined;
  readTime: { time: number; isClockTime: boolean };
  entryAtTime: LineRef | undefined;
  entryOf: RowEntry | undefined;
  nextError: LineRef | undefined;
  matchMap: number[];
  /** Nothing if the user backed out. */
  save: Saved | undefined;
  rows: RowsAnswer;
  /** Nothing if the file is gone or left out. */
  rankOf: Rank | undefined;
  lineAt: LineRef | undefined;
  matchFrom: LineRef | undefined;
  firstMark: Span | undefined;
}

export type AnswerTo<Name extends RequestName> = Name extends keyof Answers ? Answers[Name] : void;

/** A reply has no answer when its request was overtaken, as by a newer filter. */
export type Reply<Name extends RequestName> = { answer?: AnswerTo<Name>; problem?: string };

/** Right for the status that they come with, and for no later one. */
export interface FirstMatches {
  viewId: number;
  answer: RowsAnswer;
}

export type MainEvent =
  | { type: 'status'; status: WorkspaceStatus; firstMatches?: FirstMatches }
  | { type: 'tabStarted'; start: TabStart }
  | { type: 'settings'; settings: PageSettings }
  | { type: 'command'; command: CommandId }
  | { type: 'problem'; message: string };

/** What the preload script gives the page, as `window.trawl`. */
export interface Bridge<DroppedFile> {
  request<Name extends RequestName>(name: Name, request: RequestOf<Name>): Promise<Reply<Name>>;
  onEvent(listener: (event: MainEvent) => void): void;
  openDropped(files: DroppedFile[]): void;
}
