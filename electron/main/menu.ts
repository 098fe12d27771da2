import { Menu, type MenuItemConstructorOptions } from 'electron';
import { COMMANDS, MENUS, type CommandId } from '../../shared/commands';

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
  return key?.replace('Mod', 'CmdOrCtrl').replace('Arrow', '');
}

/** The page handles the keys, so the menu only shows them. */
export function installMenu(run: (command: CommandId) => void): void {
  const menus = MENUS.map((menu): MenuItemConstructorOptions => {
    const items = COMMANDS.filter((command) => command.menu === menu && !command.keyOnly).flatMap(
      ({ id, label, keys, startsGroup }): MenuItemConstructorOptions[] => [
        ...(startsGroup ? [SEPARATOR] : []),
        { id, label, accelerator: acceleratorOf(keys), registerAccelerator: false, click: () => run(id) },
      ],
    );
    return { label: menu, submenu: [...items, ...(SYSTEM_ITEMS[menu] ?? [])] };
  });
  Menu.setApplicationMenu(Menu.buildFromTemplate(isMac ? [{ role: 'appMenu' }, ...menus] : menus));
}
