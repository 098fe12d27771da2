import { Menu } from 'electron';
import { COMMANDS } from '../../shared/commands';
import { platformOf } from '../../shared/platform';
import type { PageSettings } from '../../shared/settings';
import { menuTemplate, type MenuActions } from './menu-template';

export function installMenu(settings: PageSettings, actions: MenuActions): void {
  Menu.setApplicationMenu(
    Menu.buildFromTemplate(menuTemplate(platformOf(process.platform), settings, actions)),
  );
}

export function changesMenu(change: Partial<PageSettings>): boolean {
  return 'recent' in change || COMMANDS.some(({ shows }) => shows && shows in change);
}
