import { expect, test } from 'vitest';
import { COMMANDS } from './commands';
import { describeKey, keysOf, namesOf, showsLackOfLatin, typesCharacter } from './keys';
import { platformOf } from './platform';

const PLATFORMS = ['mac', 'windows', 'linux'];
const press = (key, code, held = '') => ({
  key,
  code,
  ...Object.fromEntries(['ctrl', 'alt', 'meta', 'shift'].map((name) => [`${name}Key`, held.includes(name)])),
  altGraph: held.includes('graph'),
});
const commandOf = (platform, pressed, lacksLatin) =>
  namesOf(pressed, { platform, lacksLatin })
    .map((name) => COMMANDS.find(({ id }) => keysOf(id, platform).includes(name))?.id)
    .find(Boolean);

test.each([
  ['Russian', 'linux', press('о', 'KeyJ'), 'lineDown'],
  ['Russian', 'linux', press('Т', 'KeyN', 'shift'), 'previousMatch'],
  ['Russian', 'windows', press('а', 'KeyF', 'ctrl'), 'focusFilter'],
  ['Russian', 'windows', press('С', 'KeyC', 'ctrl shift'), 'copyWithNumbers'],
  ['Russian', 'linux', press('с', 'KeyC', 'alt'), 'toggleCase'],
  ['Russian', 'linux', press('ъ', 'BracketRight'), 'nextBookmark'],
  ['Russian', 'linux', press('?', 'Digit7', 'shift'), 'help'],
  ['Russian', 'linux', press('.', 'Slash'), 'focusFilter'],
  ['Hebrew', 'linux', { ...press("'", 'KeyW', 'ctrl'), keyCode: 87 }, 'closeTab'],
  ['AZERTY', 'mac', { ...press('Â', 'KeyW', 'meta alt'), keyCode: 90 }, 'toggleWrap'],
  ['Greek', 'mac', press('μ', 'KeyM'), 'toggleBookmark'],
  ['Arabic', 'windows', press('لا', 'KeyB'), 'bookmarks'],
  ['Thai', 'linux', press('่', 'KeyJ'), 'lineDown'],
  ['Dvorak', 'linux', press('j', 'KeyC'), 'lineDown'],
  ['Dvorak', 'linux', press(',', 'KeyW', 'ctrl'), undefined],
  ['AZERTY', 'linux', press(',', 'KeyM'), undefined],
  ['AZERTY', 'windows', press('à', 'Digit0', 'ctrl'), 'resetZoom'],
  ['German', 'linux', press('ü', 'BracketLeft'), undefined],
  ['German', 'windows', press('[', 'Digit8', 'ctrl alt'), 'previousBookmark'],
  ['German', 'linux', press('[', 'Digit8', 'graph'), 'previousBookmark'],
  ['German', 'mac', press('[', 'Digit5', 'alt'), 'previousBookmark'],
  ['Polish', 'windows', press('ł', 'KeyL', 'ctrl alt graph'), undefined],
  ['US', 'mac', press('¬', 'KeyL', 'alt'), 'toggleFollow'],
  ['US', 'mac', press('Dead', 'KeyU', 'meta alt'), 'toggleSummary'],
  ['US', 'mac', press('f', 'KeyF', 'ctrl'), undefined],
  ['US', 'mac', press('ArrowDown', 'ArrowDown', 'meta'), 'goToEnd'],
  ['US', 'linux', press('j', 'KeyJ', 'meta'), undefined],
  ['US', 'linux', press('Tab', 'Tab', 'ctrl shift'), 'previousTab'],
  ['US', 'linux', press('+', 'Equal', 'ctrl shift'), 'zoomIn'],
])('%s on %s: %o', (_layout, platform, pressed, command) => {
  expect(commandOf(platform, pressed)).toBe(command);
});

test('once a layout has shown another alphabet, its punctuation follows the physical key too', () => {
  expect(
    [press('ש', 'KeyA'), press('a', 'KeyQ'), press('/', 'KeyQ'), press('Ω', 'KeyZ', 'alt')].map(
      showsLackOfLatin,
    ),
  ).toEqual([true, false, undefined, undefined]);
  expect(commandOf('linux', press("'", 'KeyW', 'ctrl'), true)).toBe('closeTab');
  expect(commandOf('linux', press(';', 'Digit4', 'shift'), true)).toBe('lineEnd');
});

test('what types a character depends on the platform', () => {
  const typesOn = (pressed) => PLATFORMS.filter((platform) => typesCharacter(pressed, platform));
  expect(typesOn(press('ł', 'KeyL', 'alt'))).toEqual(['mac']);
  expect(typesOn(press('Dead', 'KeyU', 'alt'))).toEqual(['mac']);
  expect(typesOn(press('ł', 'KeyL', 'ctrl alt'))).toEqual(['windows']);
  expect(typesOn(press('ł', 'KeyL', 'graph'))).toEqual(PLATFORMS);
  for (const pressed of [
    press('f', 'KeyF', 'meta'),
    press('f', 'KeyF', 'ctrl'),
    press('ArrowUp', 'ArrowUp', 'alt'),
  ])
    expect(typesOn(pressed)).toEqual([]);
});

test.each(PLATFORMS)('on %s no key has two commands, and the released ones stay', (platform) => {
  const keys = COMMANDS.flatMap(({ id }) => keysOf(id, platform));
  expect(new Set(keys).size).toBe(keys.length);
  for (const { id, keys = [] } of COMMANDS)
    expect(keysOf(id, platform)).toEqual(expect.arrayContaining(keys));
});

test('keys are written as each platform writes them', () => {
  expect(describeKey('Mod+Shift+P', 'windows')).toBe('Ctrl+Shift+P');
  expect(
    ['Mod+Shift+P', 'Mod++', 'Ctrl+Tab', 'Alt+ArrowUp', 'N'].map((key) => describeKey(key, 'mac')),
  ).toEqual(['⇧⌘P', '⌘+', '⌃Tab', '⌥↑', 'N']);
  expect(
    ['darwin', 'win32', 'freebsd', 'Mozilla/5.0 (Macintosh; Intel)', 'Mozilla/5.0 (Windows NT)'].map(
      platformOf,
    ),
  ).toEqual(['mac', 'windows', 'linux', 'mac', 'windows']);
});
