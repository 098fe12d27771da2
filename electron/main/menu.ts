import { Menu, type MenuItemConstructorOptions } from 'electron';
import { COMMANDS, MENUS, type CommandId } from '../../shared/commands';
import { showControls } from '../../shared/placeholders';
import type { PageSettings } from '../../shared/settings';

const isMac = process.platform === 'darwin';
const SEPARATOR: MenuItemConstructorOptions = { type: 'separator' };

/** What the system itself does, after our own commands. On macOS, text boxes paste only through these. */
const SYSTEM_ITEMS: Partial<Record<(typeof MENUS)[number], MenuItemConstructorOptions[]>> = {
  File: isMac ? [] : [SEPARATOR, { role: 'quit', accelerator: 'Ctrl+Q' }],
  Edit: [SEPARATOR, { role: 'undo' }, { role: 'redo' }, { role: 'cut' }, { role: 'paste' }],
  View: [SEPARATOR, { role: 'togglefullscreen' }],
  Help: isMac ? [] : [{ role: 'about' }],
};

/** macOS acts on every accelerator that it shows, so there a plain key would be taken from text boxes. */
function acceleratorOf(keys: string[] = []): string | undefined {
  const key = keys.find((each) => !isMac || /^(Mod|Ctrl|(Shift\+)?F\d)/.test(each));
  return key?.replace('Mod', 'CmdOrCtrl').replace('Arrow', '').replace(/\+$/, 'Plus');
}

export interface MenuActions {
  run: (command: CommandId) => void;
  openRecent: (index: number) => void;
  clearRecent: () => void;
}

function recentMenu(recent: string[], { openRecent, clearRecent }: MenuActions): MenuItemConstructorOptions {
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
export function installMenu(settings: PageSettings, actions: MenuActions): void {
  const menus = MENUS.map((menu): MenuItemConstructorOptions => {
    const items = COMMANDS.filter((command) => command.menu === menu && !command.keyOnly).flatMap(
      ({ id, label, keys, startsGroup, shows }): MenuItemConstructorOptions[] => [
        ...(startsGroup ? [SEPARATOR] : []),
        {
          id,
          label,
          accelerator: acceleratorOf(keys),
          registerAccelerator: false,
          ...(shows && { type: 'checkbox', checked: settings[shows] === true }),
          click: () => actions.run(id),
        },
        ...(id === 'open' ? [recentMenu(settings.recent, actions)] : []),
      ],
    );
    return { label: menu, submenu: [...items, ...(SYSTEM_ITEMS[menu] ?? [])] };
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...menus] : menus));
}

export function changesMenu(change: Partial<PageSettings>): boolean {
  return 'recent' in change || COMMANDS.some(({ shows }) => shows && shows in change);
}
