import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { architectureFor, folderOfRuntime } from '../cli/runtime/layout';
import { foldersOn } from '../engine/base/folders';
import { addressOn } from '../handover/address';
import { builderConfig, debianConfig } from '../packaging/configs';
import { habitsOn } from './habits';
import { menuTemplate } from './menu-template';
import { DEFAULT_SETTINGS } from './stored/format';

const menusOn = (platform) => menuTemplate(platform, DEFAULT_SETTINGS, {});
const titles = (platform) => menusOn(platform).map(({ role, label }) => role ?? label);
const items = (platform) => menusOn(platform).flatMap(({ submenu = [] }) => submenu);
const roles = (platform) => items(platform).flatMap(({ role }) => role ?? []);

test('each platform has its own menus', () => {
  expect(titles('mac')).toEqual(['appMenu', 'File', 'Edit', 'Find', 'Go', 'View', 'windowMenu', 'help']);
  expect(titles('windows')).toEqual(['&File', '&Edit', 'Fi&nd', '&Go', '&View', '&Help']);
  expect(titles('linux')).toEqual(['File', 'Edit', 'Find', 'Go', 'View', 'Help']);
  expect(roles('mac').join(' ')).toBe('undo redo cut paste togglefullscreen minimize zoom close front');
  expect(roles('windows').join(' ')).toBe('quit undo redo cut paste togglefullscreen about');
});

test("macOS's menu takes no key that types a character", () => {
  const accelerators = items('mac').flatMap(({ accelerator }) => accelerator ?? []);
  expect(accelerators).toContain('CmdOrCtrl+Alt+L');
  expect(accelerators.filter((key) => !/Cmd|Ctrl|F\d/.test(key))).toEqual([]);
});

test('only on macOS does the app outlive its window, and take the focus from a terminal', () => {
  expect(habitsOn('mac')).toMatchObject({ quitsWithWindow: false, takesFocus: true, iconOn: 'dock' });
  for (const platform of ['windows', 'linux'])
    expect(habitsOn(platform)).toMatchObject({ quitsWithWindow: true, takesFocus: false, iconOn: 'window' });
});

test("the app's identity is that of what the installers put on the desktop", () => {
  expect(habitsOn('windows').taskbarId).toBe(builderConfig({}).appId);
  const { name, desktopTemplate } = debianConfig({}, '');
  expect(JSON.parse(readFileSync('package.json', 'utf8')).desktopName).toBe(`${name}.desktop`);
  expect(readFileSync(desktopTemplate, 'utf8')).toContain(`StartupWMClass=${name}\n`);
});

test('each platform has its own folders', () => {
  const env = { XDG_CACHE_HOME: '/fast', XDG_CONFIG_HOME: 'relative', LOCALAPPDATA: 'D:\\Local' };
  expect(foldersOn('linux', env, () => '/home/u')).toEqual({
    config: '/home/u/.config/trawl',
    cache: '/fast/trawl',
  });
  expect(foldersOn('mac', env, () => '/Users/u')).toEqual({
    config: '/Users/u/Library/Application Support/trawl',
    cache: '/Users/u/Library/Caches/trawl',
  });
  expect(foldersOn('windows', env, () => 'C:\\Users\\u')).toEqual({
    config: 'C:\\Users\\u\\AppData\\Roaming\\trawl',
    cache: 'D:\\Local\\trawl',
  });
});

test("the window's address is short, and differs by settings folder", () => {
  expect(addressOn('mac', `/${'long/'.repeat(50)}`, 501)).toMatch(/^\/tmp\/trawl-501\/\w{24}$/);
  expect(addressOn('windows', 'C:\\a', 0)).toMatch(/^\\\\\.\\pipe\\trawl-\w+$/);
  expect(addressOn('linux', '/a', 1)).not.toBe(addressOn('linux', '/b', 1));
});

test("a Mac gets its own processor's runtime", () => {
  expect(architectureFor('mac', 'x64', () => 'VirtualApple @ 2.50GHz')).toBe('arm64');
  expect(architectureFor('mac', 'x64', () => 'Intel(R) Core(TM) i7')).toBe('x64');
  expect(architectureFor('linux', 'x64', () => 'VirtualApple')).toBe('x64');
  expect(folderOfRuntime('/c/electron-45/Electron.app/Contents/MacOS/Electron')).toBe('/c/electron-45');
});
