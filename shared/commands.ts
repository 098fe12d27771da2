import { SAMPLE_SIZE } from './sample';
import type { Preferences } from './settings';

export const MENUS = ['File', 'Edit', 'Find', 'Go', 'View', 'Help'] as const;

export interface Command {
  label: string;
  menu: (typeof MENUS)[number];
  /** `Mod` is Ctrl, or Cmd on macOS. `keysOf` adds each platform's own. */
  keys?: string[];
  /** A line parts it from the command before it in the menu. */
  startsGroup?: boolean;
  /** Too small a step for the menu and the palette. */
  keyOnly?: boolean;
  /** Can be used with no file open. */
  standsAlone?: boolean;
  /** The setting that its tick in the menu shows. */
  shows?: keyof Preferences;
}

const TABLE = {
  open: { label: 'Open File…', menu: 'File', keys: ['Mod+O'], standsAlone: true },
  openFolder: { label: 'Open Folder…', menu: 'File', keys: ['Mod+Shift+O'], standsAlone: true },
  openSample: { label: `Try a Sample (Writes ${SAMPLE_SIZE})`, menu: 'File', standsAlone: true },
  reopenTabs: { label: 'Reopen Closed Tabs', menu: 'File', keys: ['Mod+Shift+T'], standsAlone: true },
  save: { label: 'Save the View…', menu: 'File', keys: ['Mod+S'], startsGroup: true },
  saveWithOptions: { label: 'Save with Options…', menu: 'File', keys: ['Mod+Shift+S'] },
  share: { label: 'Share Findings…', menu: 'File', keys: ['Mod+E'] },
  reload: { label: 'Reload', menu: 'File', keys: ['F5'], startsGroup: true },
  readOptions: { label: 'Encoding and Line Ends…', menu: 'File' },
  timeOptions: { label: 'Time and Zone…', menu: 'File' },
  remembered: { label: 'Remembered Indexes…', menu: 'File', standsAlone: true },
  chooseSpoolFolder: { label: 'Folder for Temporary Files…', menu: 'File', standsAlone: true },
  nextTab: { label: 'Next Tab', menu: 'File', keys: ['Ctrl+Tab'], startsGroup: true },
  previousTab: { label: 'Previous Tab', menu: 'File', keys: ['Ctrl+Shift+Tab'] },
  joinTabs: { label: 'Join All Tabs into One View', menu: 'File' },
  mergeTabs: { label: 'Merge All Tabs by Time', menu: 'File' },
  closeTab: { label: 'Close Tab', menu: 'File', keys: ['Mod+W'] },

  copy: { label: 'Copy', menu: 'Edit', keys: ['Mod+C'], standsAlone: true },
  copyWithNumbers: { label: 'Copy with Line Numbers', menu: 'Edit', keys: ['Mod+Shift+C'] },
  copyCommand: { label: 'Copy as Command', menu: 'Edit' },
  saveSelection: { label: 'Save the Selected Lines…', menu: 'Edit' },
  selectAll: { label: 'Select All', menu: 'Edit', keys: ['Mod+A'], standsAlone: true },
  keepSelection: { label: 'Add Text to the Filter', menu: 'Edit', keys: ['+'], startsGroup: true },
  dropSelection: { label: 'Exclude Text', menu: 'Edit', keys: ['-'] },
  keepTemplate: { label: 'Lines like this', menu: 'Edit' },
  hideTemplate: { label: 'Hide lines like this', menu: 'Edit' },
  highlight: { label: 'Highlight Text', menu: 'Edit', keys: ['*'] },
  clearHighlights: { label: 'Clear Highlights', menu: 'Edit' },

  focusFilter: { label: 'Filter', menu: 'Find', keys: ['Mod+F', '/'] },
  nextMatch: { label: 'Next Match', menu: 'Find', keys: ['F3', 'Enter', 'n'] },
  previousMatch: { label: 'Previous Match', menu: 'Find', keys: ['Shift+F3', 'Shift+Enter', 'N'] },
  find: { label: 'Find', menu: 'Find', keys: ['Mod+Shift+F'], startsGroup: true },
  findNext: { label: 'Find Next', menu: 'Find', keys: ['F4'] },
  findPrevious: { label: 'Find Previous', menu: 'Find', keys: ['Shift+F4'] },
  toggleCase: { label: 'Match Case', menu: 'Find', keys: ['Alt+C'], startsGroup: true },
  toggleWord: { label: 'Match Whole Words', menu: 'Find', keys: ['Alt+W'] },
  toggleInvert: { label: 'Invert the Filter', menu: 'Find', keys: ['Alt+I'] },
  toggleEntries: { label: 'Whole Entries', menu: 'Find', keys: ['Alt+A'] },
  nextMode: { label: 'Switch Keywords, Text, Regex', menu: 'Find', keys: ['Alt+R'] },
  filterOptions: {
    label: 'Filter Options…',
    menu: 'Find',
    keys: ['Alt+X'],
    startsGroup: true,
  },
  savedFilters: { label: 'Saved Filters…', menu: 'Find', keys: ['Alt+S'] },
  olderQuery: { label: 'Older Query', menu: 'Find', keys: ['Alt+ArrowUp'] },
  newerQuery: { label: 'Newer Query', menu: 'Find', keys: ['Alt+ArrowDown'] },
  clearHistory: { label: 'Clear Query History', menu: 'Find' },
  zoomOutOfRange: { label: 'Back to the Earlier Time Range', menu: 'Find', keys: ['z'] },
  undoFilter: { label: 'Undo in the Filter', menu: 'Find', keys: ['Mod+Z'], startsGroup: true },
  redoFilter: { label: 'Redo in the Filter', menu: 'Find', keys: ['Mod+Shift+Z', 'Mod+Y'] },
  clearFilter: { label: 'Clear the Filter', menu: 'Find', keys: ['Mod+K'] },
  cancel: {
    label: 'Cancel Running Work',
    menu: 'Find',
    startsGroup: true,
    standsAlone: true,
  },
  escape: {
    label: 'Leave a Box; Cancel or Close',
    menu: 'Find',
    keys: ['Escape'],
    keyOnly: true,
    standsAlone: true,
  },
  resume: { label: 'Resume', menu: 'Find' },

  back: { label: 'Back', menu: 'Go', keys: ['Alt+ArrowLeft'] },
  forward: { label: 'Forward', menu: 'Go', keys: ['Alt+ArrowRight'] },
  goToLine: { label: 'Go to Line or Time…', menu: 'Go', keys: ['Mod+G', 'Mod+L'], startsGroup: true },
  goToStart: { label: 'Go to Start', menu: 'Go', keys: ['Home', 'g', 'Mod+Home'] },
  goToEnd: { label: 'Go to End', menu: 'Go', keys: ['End', 'G', 'Mod+End'] },
  lineUp: { label: 'Up', menu: 'Go', keys: ['ArrowUp', 'k'], keyOnly: true },
  lineDown: { label: 'Down', menu: 'Go', keys: ['ArrowDown', 'j'], keyOnly: true },
  extendUp: { label: 'Select Up', menu: 'Go', keys: ['Shift+ArrowUp'], keyOnly: true },
  extendDown: { label: 'Select Down', menu: 'Go', keys: ['Shift+ArrowDown'], keyOnly: true },
  pageUp: { label: 'Page Up', menu: 'Go', keys: ['PageUp'], keyOnly: true },
  pageDown: { label: 'Page Down', menu: 'Go', keys: ['PageDown'], keyOnly: true },
  scrollLeft: { label: 'Left', menu: 'Go', keys: ['ArrowLeft', 'h'], keyOnly: true },
  scrollRight: { label: 'Right', menu: 'Go', keys: ['ArrowRight', 'l'], keyOnly: true },
  lineStart: { label: 'Start of Lines', menu: 'Go', keys: ['0'], keyOnly: true },
  lineEnd: { label: 'End of Lines', menu: 'Go', keys: ['$'], keyOnly: true },
  nextError: { label: 'Next Error', menu: 'Go', keys: ['e'], startsGroup: true },
  previousError: { label: 'Previous Error', menu: 'Go', keys: ['E'] },
  switchPane: { label: 'Switch Between Lines and Matches', menu: 'Go', keys: ['F6'], startsGroup: true },
  switchSide: { label: 'Switch Sides', menu: 'Go', keys: ['Shift+F6'] },
  toggleBookmark: { label: 'Toggle Bookmark', menu: 'Go', keys: ['m', 'Mod+D'], startsGroup: true },
  editNote: { label: 'Add a Note', menu: 'Go', keys: ['a'] },
  previousBookmark: { label: 'Previous Bookmark', menu: 'Go', keys: ['['] },
  nextBookmark: { label: 'Next Bookmark', menu: 'Go', keys: [']'] },
  bookmarks: { label: 'Bookmarks', menu: 'Go', keys: ['b', 'Mod+B'] },

  toggleMatchesOnly: { label: 'Show Only the Matches', menu: 'View', keys: ['o', 'Alt+O'] },
  toggleFollow: { label: 'Follow', menu: 'View', keys: ['f', 'Alt+L'] },
  toggleTimeline: { label: 'Timeline', menu: 'View', keys: ['T'], shows: 'showsTimeline' },
  toggleMerge: { label: 'Merged by Time', menu: 'View', keys: ['M'] },
  toggleFiles: { label: 'List of Files', menu: 'View' },
  toggleSplit: { label: 'Split', menu: 'View', keys: ['Mod+\\', 'v'] },
  toggleInStep: { label: 'Keep the Sides in Step by Time', menu: 'View' },
  toggleTable: { label: 'Table', menu: 'View', keys: ['t', 'Alt+T'] },
  toggleTemplates: { label: 'Templates', menu: 'View', keys: ['p', 'Alt+P'] },
  toggleSummary: { label: 'Summary', menu: 'View', keys: ['s', 'Alt+U'] },
  fieldOptions: { label: 'Fields…', menu: 'View' },
  toggleWrap: { label: 'Wrap Lines', menu: 'View', keys: ['w', 'Alt+Z'], shows: 'wraps' },
  toggleDetail: { label: 'Detail', menu: 'View', keys: ['d', 'Alt+D'] },
  toggleLevels: { label: 'Colour Levels and Times', menu: 'View', shows: 'coloursLevels' },
  zoomIn: { label: 'Zoom In', menu: 'View', keys: ['Mod+=', 'Mod++'], startsGroup: true },
  zoomOut: { label: 'Zoom Out', menu: 'View', keys: ['Mod+-'] },
  resetZoom: { label: 'Actual Size', menu: 'View', keys: ['Mod+0'] },
  systemTheme: { label: 'System Theme', menu: 'View', startsGroup: true, standsAlone: true },
  lightTheme: { label: 'Light Theme', menu: 'View', standsAlone: true },
  darkTheme: { label: 'Dark Theme', menu: 'View', standsAlone: true },

  palette: { label: 'All Commands…', menu: 'Help', keys: ['Mod+Shift+P'], standsAlone: true },
  help: { label: 'Keys and Query Syntax', menu: 'Help', keys: ['F1', '?'], standsAlone: true },
} satisfies Record<string, Command>;

export type CommandId = keyof typeof TABLE;

/** The one table behind the menu, the keys, the palette and the help sheet. */
export const COMMANDS = Object.entries(TABLE).map(([id, command]): Command & { id: CommandId } => ({
  ...command,
  id: id as CommandId,
}));

export function labelOf(id: CommandId): string {
  return TABLE[id].label;
}
