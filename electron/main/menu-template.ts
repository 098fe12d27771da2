import type { MenuItemConstructorOptions as Item } from 'electron';
import { COMMANDS, MENUS, type CommandId } from '../../shared/commands';
import { keysOf } from '../../shared/keys';
import { showControls } from '../../shared/placeholders';
import type { Platform } from '../../shared/platform';
import type { PageSettings } from '../../shared/settings';

export interface MenuActions {
  run: (command: CommandId) => void;
  openRecent: (index: number) => void;
  clearRecent: () => void;
}

type MenuName = (typeof MENUS)[number];

const SEPARATOR: Item = { type: 'separator' };
const MAC_WINDOW_MENU: Item = {
  role: 'windowMenu',
  submenu: [
    { role: 'minimize' },
    { role: 'zoom' },
    // Cmd+W closes a tab.
    { role: 'close', accelerator: 'Shift+Cmd+W' },
    SEPARATOR,
    { role: 'front' },
  ],
};

/** What the system itself does, around our own commands. On macOS, text boxes paste only through these. */
function withSystemItems(menu: MenuName, items: Item[], platform: Platform): Item[] {
  const isMac = platform === 'mac';
  switch (menu) {
    case 'File':
      return isMac ? items : [...items, SEPARATOR, { role: 'quit', accelerator: 'Ctrl+Q' }];
    case 'Edit':
      return [
        { role: 'undo' },
        { role: 'redo' },
        SEPARATOR,
        { role: 'cut' },
        ...items.flatMap((item): Item[] =>
          item.id === 'copyWithNumbers' ? [item, { role: 'paste' }] : [item],
        ),
      ];
    case 'View':
      return [...items, SEPARATOR, { role: 'togglefullscreen' }];
    case 'Help':
      return isMac ? items : [...items, SEPARATOR, { role: 'about', label: 'About Trawl' }];
    default:
      return items;
  }
}

/** macOS acts on every accelerator that it shows, so there a key that types would be taken from text boxes. */
function acceleratorOf(id: CommandId, platform: Platform): string | undefined {
  const key = keysOf(id, platform).find(
    (each) => platform !== 'mac' || /^(Mod|Ctrl|(Shift\+)?F\d)/.test(each),
  );
  return key?.replace('Mod', 'CmdOrCtrl').replace('Arrow', '').replace(/\+$/, 'Plus');
}

/** On Windows, Alt and an underlined letter opens a menu. File has taken F. */
function titleOf(menu: MenuName, platform: Platform): string {
  if (platform !== 'windows') return menu;
  return menu === 'Find' ? 'Fi&nd' : `&${menu}`;
}

function recentMenu(recent: string[], { openRecent, clearRecent }: MenuActions): Item {
  // A single & would underline the next letter.
  const files = recent.map((path, index) => ({
    label: showControls(path).replaceAll('&', '&&'),
    click: () => openRecent(index),
  }));
  return {
    label: 'Open Recent',
    enabled: files.length > 0,
    submenu: [...files, SEPARATOR, { label: 'Clear', click: clearRecent }],
  };
}

/** The page handles the keys, so the menu only shows them. */
export function menuTemplate(platform: Platform, settings: PageSettings, actions: MenuActions): Item[] {
  const menus = MENUS.map((menu): Item => {
    const items = COMMANDS.filter((command) => command.menu === menu && !command.keyOnly).flatMap(
      ({ id, label, startsGroup, shows }): Item[] => [
        ...(startsGroup ? [SEPARATOR] : []),
        {
          id,
          label,
          accelerator: acceleratorOf(id, platform),
          registerAccelerator: false,
          ...(shows && { type: 'checkbox', checked: settings[shows] === true }),
          click: () => actions.run(id),
        },
        ...(id === 'open' ? [recentMenu(settings.recent, actions)] : []),
      ],
    );
    return { label: titleOf(menu, platform), submenu: withSystemItems(menu, items, platform) };
  });
  if (platform !== 'mac') return menus;
  return [{ role: 'appMenu' }, ...menus.slice(0, -1), MAC_WINDOW_MENU, { ...menus.at(-1), role: 'help' }];
}
