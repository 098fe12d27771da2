import { COMMANDS, type CommandId } from '../../shared/commands';
import { NO_FILTER, QUERY_MODES } from '../../shared/view-spec';
import { editNote, stepToBookmark, toggleBookmark } from '../actions/bookmarks';
import { toggleFiles } from '../actions/file-list';
import { changeFind, FIND_ID, openFind, stepToFound } from '../actions/find';
import { stepThroughHistory } from '../actions/history';
import { retrace, noteJump } from '../actions/jumps';
import { moveByLine, moveByPage, moveSideways, moveToEnd, moveToStart } from '../actions/movement';
import { locateAmongMatches, reload, stepToMatch } from '../actions/navigation';
import { togglePanel } from '../actions/panel';
import { save, saveSelection } from '../actions/saving';
import { applyToSelectedText, copySelection } from '../actions/selected-text';
import { copyCommand } from '../actions/sharing';
import { toggleInStep, toggleSplit } from '../actions/split';
import { toggleTable } from '../actions/table';
import { chooseTemplate, hideTemplate, withTemplateAtHand } from '../actions/templates';
import { stepToError, zoomOut } from '../actions/time';
import { ask } from '../state/bridge';
import { shownAs } from '../state/filter-undo';
import { showProblem, showToast } from '../state/messages';
import { prefer, toggle, zoomBy } from '../state/settings';
import { appStore, listedIdOf, listedTabs, otherSideOf, showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { cancel, escape } from './escape';
import { FILTER_ID } from './filter-id';
import { copyFocused, selectAllFocused } from './focus';

function stepToTab(tab: Tab, step: number): void {
  const workspace = appStore.getState().workspace!;
  const tabs = listedTabs(workspace);
  const next = tabs.at(
    (tabs.findIndex(({ id }) => id === listedIdOf(workspace, tab.id)) + step) % tabs.length,
  )!;
  void ask('activateTab', { tabId: next.id });
}

/** With no filter, there are only the lines that Find has found to step through. */
function stepToNext(tab: Tab, step: 1 | -1): void {
  const { matches, showsFind } = tab.state;
  (showsFind && (document.activeElement?.id === FIND_ID || (!matches && tab.isAnswered))
    ? stepToFound
    : stepToMatch)(tab, step);
}

/** In the box of Find, its own. */
function toggleSwitch(tab: Tab, name: 'caseSensitive' | 'wholeWord'): void {
  if (document.activeElement?.id === FIND_ID) changeFind(tab, { [name]: !tab.state.find[name] });
  else tab.setFilter({ [name]: !tab.state.filter[name] });
}

function goBackOrForward(tab: Tab, step: 1 | -1): void {
  tab.inTurn(async () => {
    await retrace(tab, step);
    if (tab.state.current) void locateAmongMatches(tab, tab.state.current, false);
  });
}

function focusFilter(): void {
  const box = document.getElementById(FILTER_ID) as HTMLInputElement;
  box.focus();
  box.select();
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
  mergeTabs: () => ask('joinTabs', { merges: true }),
  share: () => showDialog('share'),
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
  copyCommand,
  saveSelection,
  keepSelection: (tab) => applyToSelectedText(tab, 'keepSelection'),
  dropSelection: (tab) => applyToSelectedText(tab, 'dropSelection'),
  keepTemplate: (tab) => withTemplateAtHand(tab, chooseTemplate),
  hideTemplate: (tab) => withTemplateAtHand(tab, hideTemplate),
  highlight: (tab) => applyToSelectedText(tab, 'highlight'),
  clearHighlights: () => prefer({ highlights: [] }),
  selectAll: selectAllFocused,

  focusFilter,
  nextMatch: (tab) => stepToNext(tab, 1),
  previousMatch: (tab) => stepToNext(tab, -1),
  find: openFind,
  findNext: (tab) => stepToFound(tab, 1),
  findPrevious: (tab) => stepToFound(tab, -1),
  toggleCase: (tab) => toggleSwitch(tab, 'caseSensitive'),
  toggleWord: (tab) => toggleSwitch(tab, 'wholeWord'),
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
  clearFilter: (tab) =>
    tab.replaceFilter(shownAs(tab.state.filter, { ...NO_FILTER, mode: tab.state.filter.mode })),
  undoFilter: (tab) => tab.stepThroughFilters(-1),
  redoFilter: (tab) => tab.stepThroughFilters(1),
  escape,
  cancel,
  resume: (tab) => ask('resume', { tabId: tab.id }),

  back: (tab) => goBackOrForward(tab, -1),
  forward: (tab) => goBackOrForward(tab, 1),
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
  switchSide: (tab) => otherSideOf(tab)?.pane.element?.focus(),
  editNote,
  toggleBookmark: (tab) => toggleBookmark(tab),
  previousBookmark: (tab) => stepToBookmark(tab, -1),
  nextBookmark: (tab) => stepToBookmark(tab, 1),
  bookmarks: (tab) => togglePanel(tab, 'bookmarks'),

  toggleMatchesOnly: (tab) => tab.store.setState({ showsMatchesOnly: !tab.state.showsMatchesOnly }),
  toggleFollow: (tab) => {
    if (!tab.state.follows) noteJump(tab);
    tab.follow(!tab.state.follows);
  },
  toggleTimeline: () => toggle('showsTimeline'),
  toggleMerge,
  toggleFiles,
  toggleSplit,
  toggleInStep,
  toggleTable,
  toggleTemplates: (tab) => togglePanel(tab, 'templates'),
  toggleSummary: (tab) => togglePanel(tab, 'summary'),
  fieldOptions: () => showDialog('fieldOptions'),
  toggleWrap: () => toggle('wraps'),
  toggleDetail: (tab) => togglePanel(tab, 'detail'),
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
