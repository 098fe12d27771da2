import * as v from 'valibot';
import type { CommandId } from './commands';
import type { FieldsDescription } from './fields';
import { MAX_ROWS_PER_REQUEST, MAX_SEPARATOR_LENGTH } from './limits';
import type { Rank, Row, Span } from './rows';
import {
  filterSchema,
  rangeSchema,
  readOptionsSchema,
  summarySchema,
  textUpTo,
  whole,
  wholeUpTo,
} from './schemas';
import { placeSchema, PREFERENCES, type PageSettings } from './settings';
import type { FileEntry, TabStart, WorkspaceStatus } from './status';

const nothing = v.strictObject({});
const tab = { tabId: whole };
/** Without `viewId`, all the lines of the tab. */
const view = { ...tab, viewId: v.optional(whole) };

const stretch = v.strictObject({ from: whole, to: whole });
/** `positions` are lines of the document, from 0; `to` is exclusive. */
const someLines = { lines: v.picklist(['all', 'matches']), positions: v.optional(stretch) };

/** All that the page can ask for. No request carries a path: the page reads only what the user opened. */
export const REQUESTS = {
  hello: nothing,
  openDialog: nothing,
  openFolder: nothing,
  joinTabs: nothing,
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
  cacheUse: nothing,
  clearCache: nothing,
  activateTab: v.strictObject(tab),
  closeTab: v.strictObject(tab),
  setFilter: v.strictObject({ ...tab, filterId: whole, filter: filterSchema }),
  setReadOptions: v.strictObject({ ...tab, read: readOptionsSchema }),
  save: v.strictObject({
    ...tab,
    ...someLines,
    range: v.optional(rangeSchema),
    appends: v.optional(v.boolean()),
    separator: v.optional(textUpTo(MAX_SEPARATOR_LENGTH)),
  }),
  copy: v.strictObject({ ...tab, ...someLines, columns: v.optional(stretch), lineNumbers: v.boolean() }),
  lineText: v.strictObject({ ...tab, position: whole }),
  setPlace: v.strictObject({ ...tab, place: placeSchema }),
  toggleBookmark: v.strictObject({ ...tab, position: whole }),
  matchMap: v.strictObject({ ...tab, viewId: whole }),
  files: v.strictObject(tab),
  setIncluded: v.strictObject({ ...tab, ids: v.array(whole), isIncluded: v.boolean() }),
  describeFields: v.strictObject(tab),
  summarise: v.strictObject({ ...tab, spec: v.optional(summarySchema) }),
  setLookup: v.strictObject({ ...tab, isWanted: v.boolean() }),
  saveSummary: v.strictObject({ ...tab, format: v.picklist(['csv', 'json']) }),
  cancel: v.strictObject(tab),
  resume: v.strictObject(tab),
  reload: v.strictObject(tab),
  remember: v.strictObject(tab),
  rows: v.strictObject({ ...view, first: whole, count: wholeUpTo(MAX_ROWS_PER_REQUEST), column: whole }),
  rankOf: v.strictObject({ ...view, position: whole }),
  positionOf: v.strictObject({ ...view, kind: v.picklist(['rows', 'matches']), index: whole }),
  firstMark: v.strictObject({ ...view, position: whole }),
};

export type RequestName = keyof typeof REQUESTS;
export type RequestOf<Name extends RequestName> = v.InferOutput<(typeof REQUESTS)[Name]>;

interface Answers {
  /** The `contentId` from then on. */
  reload: number;
  cacheUse: { bytes: number; capBytes: number };
  describeFields: FieldsDescription;
  saveSummary: string | undefined;
  files: FileEntry[];
  importFilters: number | undefined;
  exportFilters: string | undefined;
  chooseKeywordList: string[] | undefined;
  /** How many lines were copied. */
  copy: number | 'too large';
  /** Cut one unit past the limit. */
  lineText: string | undefined;
  matchMap: number[];
  /** The path, unless the user backed out. */
  save: string | undefined;
  rows: Row[];
  rankOf: Rank;
  positionOf: number | undefined;
  firstMark: Span | undefined;
}

export type AnswerTo<Name extends RequestName> = Name extends keyof Answers ? Answers[Name] : void;

/** A reply has no answer when its request was overtaken, as by a newer filter. */
export type Reply<Name extends RequestName> = { answer?: AnswerTo<Name>; problem?: string };

export type MainEvent =
  | { type: 'status'; status: WorkspaceStatus }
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
