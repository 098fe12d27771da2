import { COMMANDS, type CommandId } from '../../shared/commands';
import { NO_FILTER, QUERY_MODES, type FilterSpec } from '../../shared/view-spec';
import { stepToBookmark, toggleBookmark } from '../actions/bookmarks';
import { stepThroughHistory } from '../actions/history';
import { moveByLine, moveByPage, moveSideways, moveToEnd, moveToStart } from '../actions/movement';
import { reload, stepToMatch } from '../actions/navigation';
import { save, saveSelection } from '../actions/saving';
import { copySelection, filterBySelection, toggleHighlight } from '../actions/selected-text';
import { toggleTable } from '../actions/table';
import { chooseTemplate, hideTemplate, toggleTemplates, withTemplateAtHand } from '../actions/templates';
import { stepToError, zoomOut } from '../actions/time';
import { ask } from '../state/bridge';
import { showProblem, showToast } from '../state/messages';
import { prefer, toggle, zoomBy } from '../state/settings';
import { appStore, showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { FILTER_ID } from './filter-id';
import { copyFocused, selectAllFocused } from './focus';

function stepToTab(tab: Tab, step: number): void {
  const { tabs } = appStore.getState().workspace!;
  const next = tabs.at((tabs.findIndex(({ id }) => id === tab.id) + step) % tabs.length)!;
  void ask('activateTab', { tabId: next.id });
}

function cancel(tab?: Tab): void {
  if (appStore.getState().workspace?.task) void ask('cancelTask', {});
  else if (tab && (tab.state.status.progress || !tab.isAnswered)) void ask('cancel', { tabId: tab.id });
  else if (document.activeElement?.id === FILTER_ID) tab?.pane.element?.focus();
  else showProblem(undefined);
}

function focusFilter(): void {
  const box = document.getElementById(FILTER_ID) as HTMLInputElement;
  box.focus();
  box.select();
}

/** How the files are split, ordered and shown is no part of what is being looked for. */
function cleared({ mode, fields, asRecords, merge }: FilterSpec): FilterSpec {
  return { ...NO_FILTER, mode, fields, asRecords, merge };
}

function toggleMerge(tab: Tab): void {
  const { status, filter } = tab.state;
  if (status.set || filter.merge) tab.setFilter({ merge: !filter.merge || undefined });
  else showToast('Open a folder, or join some tabs, to merge their files by time.');
}

function opening(
  request: 'openDialog' | 'openFolder' | 'joinTabs' | 'openSample' | 'reopenTabs',
): () => void {
  return () => {
    showProblem(undefined);
    void ask(request, {});
  };
}

/** Those that stand alone are also called with no tab. */
const ACTIONS: Record<CommandId, (tab: Tab) => unknown> = {
  open: opening('openDialog'),
  openFolder: opening('openFolder'),
  joinTabs: opening('joinTabs'),
  openSample: opening('openSample'),
  save: (tab) => save(tab),
  saveWithOptions: () => showDialog('save'),
  readOptions: () => showDialog('readOptions'),
  timeOptions: () => showDialog('timeOptions'),
  reload,
  remembered: () => showDialog('remembered'),
  reopenTabs: opening('reopenTabs'),
  chooseSpoolFolder: () => ask('chooseSpoolFolder', {}),
  nextTab: (tab) => stepToTab(tab, 1),
  previousTab: (tab) => stepToTab(tab, -1),
  closeTab: (tab) => ask('closeTab', { tabId: tab.id }),

  copy: copyFocused,
  copyWithNumbers: (tab) => copySelection(tab, true),
  saveSelection,
  keepSelection: (tab) => filterBySelection(tab, ''),
  dropSelection: (tab) => filterBySelection(tab, '-'),
  keepTemplate: (tab) => withTemplateAtHand(tab, chooseTemplate),
  hideTemplate: (tab) => withTemplateAtHand(tab, hideTemplate),
  highlight: toggleHighlight,
  clearHighlights: () => prefer({ highlights: [] }),
  selectAll: selectAllFocused,

  focusFilter,
  nextMatch: (tab) => stepToMatch(tab, 1),
  previousMatch: (tab) => stepToMatch(tab, -1),
  toggleCase: (tab) => tab.setFilter({ caseSensitive: !tab.state.filter.caseSensitive }),
  toggleWord: (tab) => tab.setFilter({ wholeWord: !tab.state.filter.wholeWord }),
  toggleInvert: (tab) => tab.setFilter({ invert: !tab.state.filter.invert }),
  toggleEntries: (tab) => tab.setFilter({ entries: !tab.state.filter.entries || undefined }),
  nextMode: (tab) =>
    tab.setFilter({
      mode: QUERY_MODES[(QUERY_MODES.indexOf(tab.state.filter.mode) + 1) % QUERY_MODES.length],
    }),
  filterOptions: () => showDialog('filterOptions'),
  savedFilters: () => showDialog('savedFilters'),
  olderQuery: (tab) => stepThroughHistory(tab, 1),
  newerQuery: (tab) => stepThroughHistory(tab, -1),
  clearHistory: () => prefer({ history: [] }),
  zoomOutOfRange: zoomOut,
  clearFilter: (tab) => tab.replaceFilter(cleared(tab.state.filter)),
  cancel,
  resume: (tab) => ask('resume', { tabId: tab.id }),

  goToLine: () => showDialog('goToLine'),
  goToStart: moveToStart,
  goToEnd: moveToEnd,
  lineUp: (tab) => moveByLine(tab, -1),
  lineDown: (tab) => moveByLine(tab, 1),
  extendUp: (tab) => moveByLine(tab, -1, true),
  extendDown: (tab) => moveByLine(tab, 1, true),
  pageUp: (tab) => moveByPage(tab, -1),
  pageDown: (tab) => moveByPage(tab, 1),
  scrollLeft: (tab) => moveSideways(tab, -1),
  scrollRight: (tab) => moveSideways(tab, 1),
  lineStart: ({ pane }) => pane.scrollSidewaysTo(0),
  lineEnd: ({ pane }) => pane.scrollSidewaysTo(pane.maxLeft),
  nextError: (tab) => stepToError(tab, 1),
  previousError: (tab) => stepToError(tab, -1),
  switchPane: (tab) => tab.panes[tab.pane.kind === 'lines' ? 'matches' : 'lines'].element?.focus(),
  toggleBookmark: (tab) => toggleBookmark(tab),
  previousBookmark: (tab) => stepToBookmark(tab, -1),
  nextBookmark: (tab) => stepToBookmark(tab, 1),
  bookmarks: () => showDialog('bookmarks'),

  toggleMatchesOnly: (tab) => tab.store.setState({ showsMatchesOnly: !tab.state.showsMatchesOnly }),
  toggleFollow: (tab) => tab.follow(!tab.state.follows),
  toggleTimeline: () => toggle('showsTimeline'),
  toggleMerge,
  toggleFiles: (tab) => tab.store.setState({ showsFiles: !tab.state.showsFiles }),
  toggleTable,
  toggleTemplates,
  toggleSummary: (tab) => tab.store.setState({ showsSummary: !tab.state.showsSummary }),
  fieldOptions: () => showDialog('fieldOptions'),
  toggleWrap: () => toggle('wraps'),
  toggleDetail: () => toggle('showsDetail'),
  toggleLevels: () => toggle('coloursLevels'),
  zoomIn: () => zoomBy(1),
  zoomOut: () => zoomBy(-1),
  resetZoom: () => prefer({ zoom: 100 }),
  systemTheme: () => prefer({ theme: 'system' }),
  lightTheme: () => prefer({ theme: 'light' }),
  darkTheme: () => prefer({ theme: 'dark' }),

  palette: () => showDialog('palette'),
  help: () => showDialog('help'),
};

export function runCommand(id: CommandId): void {
  const { active } = appStore.getState();
  if (active || COMMANDS.some((command) => command.id === id && command.standsAlone)) ACTIONS[id](active!);
}
