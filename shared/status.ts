import type { LineEnd } from './encodings';
import type { Progress } from './progress';
import type { RowRef } from './rows';
import type { Place, TableChoice } from './settings';
import type { SummaryStatus } from './summary';
import type { TemplatesStatus } from './templates';
import type { TimeStatus } from './time/timeline';
import type { FilterSpec, ReadOptions } from './view-spec';

export interface Notice {
  kind:
    | 'failure'
    | 'limit'
    | 'question'
    | 'binary'
    | 'encoding'
    | 'change'
    | 'files'
    | 'number'
    | 'field'
    | 'header'
    | 'misfit'
    | 'hint'
    | 'output'
    | 'undecided'
    | 'zone'
    | 'date order'
    | 'no time';
  path: string;
  message: string;
  /** The same for as long as only the figures in the message change. */
  topic?: string;
  /** Lines or matches may be missing. */
  isError: boolean;
  /** Of a hint: its cause alone, and the filter to try. The label may be that filter's query. */
  offer?: { cause: string; label: string; isQuery?: boolean; filter: FilterSpec };
}

export interface MatchesStatus {
  /** Names the view in requests. */
  viewId: number;
  count: number;
  /** Matches and their context. */
  rows: number;
  /** The last of those, which in a merged view come from files with no time. */
  untimedRows: number;
  countsEntries: boolean;
  /** What the filter's typed times have come to. */
  since?: number;
  until?: number;
  isFinal: boolean;
  /**
   * Set if the filter sorts. The first `rows` are in order, and any others follow as the files have them until the
   * next sort is done. `id` changes whenever that moves rows.
   */
  sorted?: { id: number; rows: number };
  /** How long counting took, once it is final. */
  seconds?: number;
}

export interface SetStatus {
  /** Those that are searched. */
  files: number;
  skipped: number;
  withMatches: number;
  /** The start that all the paths share. */
  root: string;
  /** The length of the longest path, without that start. */
  longestName: number;
}

export interface FileEntry {
  id: number;
  /** Its place among all the files, which gives it its colour. */
  place: number;
  path: string;
  lines: number;
  isIncluded: boolean;
  matches?: number;
  /** Why none of it is shown. */
  skipped?: string;
  note?: string;
}

/** The part of the list of files that was asked for. */
export interface FilesAnswer {
  entries: FileEntry[];
  /** The length of the whole list. */
  total: number;
  /** No file is left out, whether or not it is listed. */
  allIncluded: boolean;
}

/** Of the files that have a remembered index, or are to get one. */
export interface RememberedStatus {
  /** How much of their bytes it covers, from 0 to 1. */
  share: number;
  /** More is to be built, though other work may come first. */
  isBuilding: boolean;
  progress?: Progress;
  problem?: string;
}

/** What the engine knows about one open document. */
export interface SessionStatus {
  /** Changes when any row may now read differently. */
  contentId: number;
  /** Of the one file. Absent in a set, and until the file has been found. */
  fileId?: number;
  /** Changes with every append. */
  revision: number;
  bytes: number;
  lineCount: number;
  isIndexed: boolean;
  /** The filter request that `matches` answers. */
  filterId: number;
  matches?: MatchesStatus;
  /** The request to find that `found` answers. */
  findId: number;
  found?: MatchesStatus;
  /** In the table view: all the records. */
  records?: MatchesStatus;
  summary?: SummaryStatus;
  templates?: TemplatesStatus;
  /** Of a varying part of the chosen template. */
  partValues?: SummaryStatus;
  remembered?: RememberedStatus;
  progress?: Progress;
  /** Something is left to count, and has not been cancelled. */
  hasWork: boolean;
  /** Work was cancelled, and can be resumed. */
  isPaused: boolean;
  /** A disk or share does not answer, so requests may not be answered either. */
  isWaiting: boolean;
  encoding?: string;
  lineEnd: LineEnd;
  notices: Notice[];
  /** For a folder, or several files. */
  set?: SetStatus;
  time?: TimeStatus;
  /** The rows are in the order of time. */
  isMerged: boolean;
  /** See `MatchesStatus.untimedRows`. */
  untimedLines: number;
}

export const WAITING = 'Waiting for the disk or share to answer…';

export interface Bookmark extends RowRef {
  note?: string;
}

export interface TabStatus extends SessionStatus {
  id: number;
  title: string;
  /** For the tooltip. */
  location: string;
  read: ReadOptions;
  /** In order, each with its row among all the lines. */
  bookmarks: Bookmark[];
  isSample: boolean;
}

/** How a tab starts out on the page. */
export interface TabStart {
  id: number;
  filter: FilterSpec;
  /** A line to show, from 1. */
  line?: number;
  follows?: boolean;
  place?: Place;
  table: TableChoice;
}

/** Two tabs that are shown side by side whenever either is the active one. */
export interface SplitStatus {
  leftId: number;
  rightId: number;
  /** The right one is a second view of the left, and ends with the split. */
  isOneDocument: boolean;
  isInStep: boolean;
}

export interface WorkspaceStatus {
  tabs: TabStatus[];
  activeId?: number;
  split?: SplitStatus;
  /** Long work that belongs to no tab. */
  task?: Progress;
  /** Tabs may be about to open. */
  isStarting: boolean;
  /** There are closed tabs to bring back. */
  canReopen: boolean;
  /** How many logs were opened together, while the tab in view is one of them and merging them is on offer. */
  mergeable?: number;
}
