import type { FieldsDescription } from '../../shared/fields';
import type { Query } from '../../shared/query/query';
import type { LineRef, ShownField } from '../../shared/rows';
import type { TableChoice } from '../../shared/settings';
import type { MatchesStatus, TabStatus } from '../../shared/status';
import type { SummarySpec } from '../../shared/summary';
import type { Ranking } from '../../shared/templates';
import type { FilterSpec, FindSpec } from '../../shared/view-spec';
import type { Column } from './columns';
import type { PaneKind } from './pane';
import type { Selection } from './selection';
import type { Sorting } from './sorting';

export type PanelName = 'detail' | 'templates' | 'summary' | 'bookmarks';

export interface PanePlace {
  top: LineRef;
  offset: number;
  left: number;
}

/** Where the user was before a jump. */
export interface Spot extends Partial<Record<PaneKind, PanePlace>> {
  current?: LineRef;
  activePane: PaneKind;
  showsMatchesOnly: boolean;
}

export type TimeRange = Pick<FilterSpec, 'since' | 'until'>;

export interface TabState {
  status: TabStatus;
  /** As it stands in the filter box. */
  filter: FilterSpec;
  /** Why that filter cannot be used. The last good one then stays in force. */
  filterProblem?: string;
  query: Query;
  /** Of the newest filter that has been answered. */
  matches?: MatchesStatus;
  /** The order that those are in, or are being put in. */
  sorting?: Sorting;
  /** The column that was clicked last, whose header has the focus in whichever pane then shows. */
  clickedColumn?: string;
  /** The chosen line. */
  current?: LineRef;
  /** Which match the chosen line is, from 1. */
  currentMatch?: number;
  selection?: Selection;
  activePane: PaneKind;
  showsMatchesOnly: boolean;
  follows: boolean;
  /** Absent until the user has chosen. */
  showsFiles?: boolean;
  panel?: PanelName;
  /** The bookmark whose note is to get the focus. */
  noting?: LineRef;
  showsFind: boolean;
  find: FindSpec;
  /** Numbers the requests to find. */
  findId: number;
  findProblem?: string;
  /** Of the newest of those that has been answered. */
  found?: MatchesStatus;
  /** Which of that view's lines the chosen one is, from 1. */
  currentFound?: { viewId: number; number: number };
  /** Where Back and Forward lead, the nearest last. */
  behind: Spot[];
  ahead: Spot[];
  /** Absent until the summary is first opened. */
  summarySpec?: SummarySpec;
  templateRanking: Exclude<Ranking, 'change'>;
  /** The list has only what is different inside the range of time. */
  showsChanges: boolean;
  /** The varying part of the chosen template whose values are shown, from 1. */
  templatePart?: number;
  /** Whole entries were switched on for the chosen template, and go off with it. */
  lentEntries?: boolean;
  fields?: FieldsDescription;
  /** In the table view: all the records, of the newest filter that has been answered. */
  records?: MatchesStatus;
  columns: Column[];
  table: TableChoice;
  /** The cell that the context menu is about. */
  cell?: ShownField;
  /** The ranges of time that were left for a narrower one, the latest last. */
  earlierRanges: TimeRange[];
  /** The notices that have been closed. */
  dismissed: string[];
}

/** No more lines or matches are on their way. Until its file has been found, a tab has no work either. */
export function isAtRest({ hasWork, isWaiting, fileId, set }: TabStatus): boolean {
  return !hasWork && !isWaiting && (fileId !== undefined || set !== undefined);
}

/** Nothing of a file or an archive could be read, and a notice says why. */
export function isRefused({ bytes, notices, set, isIndexed }: TabStatus): boolean {
  return bytes === 0 && !set?.files && (isIndexed || !set) && notices.some(({ kind }) => kind === 'failure');
}

/** The matches have the whole window. */
export function hidesLines({ matches, showsMatchesOnly, sorting }: TabState): boolean {
  return matches !== undefined && (showsMatchesOnly || sorting?.isAlone === true);
}

/** The side panel shows a summary that has columns of statistics. */
export function hasStatistics({ panel, summarySpec: spec }: TabState): boolean {
  return panel === 'summary' && spec?.groupBy !== undefined && spec.aggregates.length > 0;
}
