export const MENUS = ['File', 'Edit', 'Find', 'Go', 'View', 'Help'] as const;

export interface Command {
  label: string;
  menu: (typeof MENUS)[number];
  /** `Mod` is Ctrl, or Cmd on macOS. The first key is the one that menus show. */
  keys?: string[];
  /** A line parts it from the command before it in the menu. */
  startsGroup?: boolean;
  /** Too small a step for the menu and the palette. */
  keyOnly?: boolean;
  /** Can be used with no file open. */
  standsAlone?: boolean;
}

const TABLE = {
  open: { label: 'Open File…', menu: 'File', keys: ['Mod+O'], standsAlone: true },
  openSample: { label: 'Try a Sample', menu: 'File', standsAlone: true },
  save: { label: 'Save the View…', menu: 'File', keys: ['Mod+S'], startsGroup: true },
  saveWithOptions: { label: 'Save with Options…', menu: 'File', keys: ['Mod+Shift+S'] },
  readOptions: { label: 'Encoding and Line Ends…', menu: 'File' },
  nextTab: { label: 'Next Tab', menu: 'File', keys: ['Ctrl+Tab'], startsGroup: true },
  previousTab: { label: 'Previous Tab', menu: 'File', keys: ['Ctrl+Shift+Tab'] },
  closeTab: { label: 'Close Tab', menu: 'File', keys: ['Mod+W'] },

  selectAll: { label: 'Select All', menu: 'Edit', keys: ['Mod+A'] },

  focusFilter: { label: 'Filter', menu: 'Find', keys: ['Mod+F', '/'] },
  nextMatch: { label: 'Next Match', menu: 'Find', keys: ['F3', 'Enter', 'n'] },
  previousMatch: { label: 'Previous Match', menu: 'Find', keys: ['Shift+F3', 'Shift+Enter', 'N'] },
  toggleCase: { label: 'Match Case', menu: 'Find', keys: ['Alt+C'], startsGroup: true },
  toggleWord: { label: 'Match Whole Words', menu: 'Find', keys: ['Alt+W'] },
  toggleInvert: { label: 'Invert the Filter', menu: 'Find', keys: ['Alt+I'] },
  nextMode: { label: 'Switch Keywords, Text, Regex', menu: 'Find', keys: ['Alt+R'] },
  cancel: {
    label: 'Cancel Running Work',
    menu: 'Find',
    keys: ['Escape'],
    startsGroup: true,
    standsAlone: true,
  },
  resume: { label: 'Resume', menu: 'Find' },

  goToLine: { label: 'Go to Line…', menu: 'Go', keys: ['Mod+G', 'Mod+L'] },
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
  switchPane: { label: 'Switch Between Lines and Matches', menu: 'Go', keys: ['F6'], startsGroup: true },

  toggleMatchesOnly: { label: 'Show Only the Matches', menu: 'View', keys: ['o', 'Alt+O'] },
} satisfies Record<string, Command>;

export type CommandId = keyof typeof TABLE;

/** The one table behind the menu, the keys, the palette and the help sheet. */
export const COMMANDS = Object.entries(TABLE).map(([id, command]): Command & { id: CommandId } => ({
  ...command,
  id: id as CommandId,
}));
