import type { LineEnd } from './encodings';
import type { Progress } from './progress';
import type { Place } from './settings';
import type { FilterSpec, ReadOptions } from './view-spec';

export interface Notice {
  kind: 'failure' | 'limit' | 'binary' | 'encoding' | 'change';
  path: string;
  message: string;
  /** Lines or matches may be missing. */
  isError: boolean;
}

export interface MatchesStatus {
  /** Names the view in requests. */
  viewId: number;
  count: number;
  /** Matches and their context. */
  rows: number;
  isFinal: boolean;
  /** How long counting took, once it is final. */
  seconds?: number;
}

/** What the engine knows about one open document. */
export interface SessionStatus {
  /** Changes when any row may now read differently. */
  contentId: number;
  /** Changes with every append. */
  revision: number;
  bytes: number;
  lineCount: number;
  isIndexed: boolean;
  /** The filter request that `matches` answers. */
  filterId: number;
  matches?: MatchesStatus;
  progress?: Progress;
  /** Something is left to count, and has not been cancelled. */
  hasWork: boolean;
  /** Work was cancelled, and can be resumed. */
  isPaused: boolean;
  encoding?: string;
  lineEnd: LineEnd;
  notices: Notice[];
}

export interface TabStatus extends SessionStatus {
  id: number;
  title: string;
  /** For the tooltip. */
  location: string;
  read: ReadOptions;
  /** Lines of the document, in order. */
  bookmarks: number[];
}

/** How a tab starts out on the page. */
export interface TabStart {
  id: number;
  filter: FilterSpec;
  /** A line to show, from 1. */
  line?: number;
  place?: Place;
}

export interface WorkspaceStatus {
  tabs: TabStatus[];
  activeId?: number;
  /** Long work that belongs to no tab. */
  task?: Progress;
  /** There are closed tabs to bring back. */
  canReopen: boolean;
}
