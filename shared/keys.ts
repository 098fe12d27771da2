import { COMMANDS, type CommandId } from './commands';
import type { Platform } from './platform';

// Which keys run a command on each platform, and what a key press is called on any layout.

/** What is needed of a `KeyboardEvent`. */
export interface KeyPress {
  key: string;
  code: string;
  /** For a letter key, Chromium gives the layout's Latin letter, whatever is held, or else the US one. */
  keyCode?: number;
  ctrlKey?: boolean;
  altKey?: boolean;
  metaKey?: boolean;
  shiftKey?: boolean;
  /** AltGr is down, which Windows may also report as Ctrl and Alt. */
  altGraph?: boolean;
}

export interface Keyboard {
  platform: Platform;
  /** The layout is known to have another alphabet, so even its punctuation may lie elsewhere. */
  lacksLatin?: boolean;
}

/** The keys that a platform's users expect, after those of the table. */
const HABITUAL_KEYS: Record<Platform, Partial<Record<CommandId, string[]>>> = {
  mac: {
    goToStart: ['Mod+ArrowUp'],
    goToEnd: ['Mod+ArrowDown'],
    nextTab: ['Mod+Alt+ArrowRight'],
    previousTab: ['Mod+Alt+ArrowLeft'],
    reload: ['Mod+R'],
    back: ['Mod+['],
    forward: ['Mod+]'],
  },
  windows: { nextTab: ['Mod+PageDown'], previousTab: ['Mod+PageUp'], closeTab: ['Mod+F4'] },
  linux: { nextTab: ['Mod+PageDown'], previousTab: ['Mod+PageUp'] },
};

/** On macOS, Option and a letter types a character, so Cmd joins them. With D that would hide the Dock. */
function withCommandKey(key: string): string[] {
  if (!/^Alt\+[A-Z]$/.test(key)) return [key];
  return [key === 'Alt+D' ? 'Mod+Alt+E' : `Mod+${key}`, key];
}

/** The first is the one to show. */
export function keysOf(id: CommandId, platform: Platform): string[] {
  const keys = COMMANDS.find((command) => command.id === id)?.keys ?? [];
  return [
    ...(platform === 'mac' ? keys.flatMap(withCommandKey) : keys),
    ...(HABITUAL_KEYS[platform][id] ?? []),
  ];
}

const KEY_NAMES: Record<string, string> = {
  Mod: 'Ctrl',
  Escape: 'Esc',
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
  PageUp: 'PgUp',
  PageDown: 'PgDn',
};
/** In the order in which macOS writes them. */
const MAC_MODIFIERS = { Ctrl: '⌃', Alt: '⌥', Shift: '⇧', Mod: '⌘' };

export function describeKey(key: string, platform: Platform): string {
  const named = (text: string): string => text.replace(/[A-Z][A-Za-z]+/g, (name) => KEY_NAMES[name] ?? name);
  if (platform !== 'mac') return named(key);
  const signs = Object.entries(MAC_MODIFIERS).map(([name, sign]) => (key.includes(`${name}+`) ? sign : ''));
  return signs.join('') + named(key.replace(/(Ctrl|Alt|Shift|Mod)\+/g, ''));
}

/** What the keys that have commands give on a US keyboard, without and with Shift. */
const US_SYMBOLS: Record<string, string> = {
  Digit0: '0)',
  Digit4: '4$',
  Digit8: '8*',
  Minus: '-_',
  Equal: '=+',
  BracketLeft: '[{',
  BracketRight: ']}',
  Slash: '/?',
  Backslash: '\\|',
};

const letterOf = ({ keyCode = 0 }: KeyPress): string | undefined =>
  /[A-Z]/.exec(String.fromCharCode(keyCode))?.[0];

function onUsKeyboard(press: KeyPress): string | undefined {
  const { code, shiftKey } = press;
  const letter = letterOf(press) ?? /^Key(.)$/.exec(code)?.[1];
  return letter ? (shiftKey ? letter : letter.toLowerCase()) : US_SYMBOLS[code]?.[Number(shiftKey ?? false)];
}

/** As opposed to a key with a name, such as Enter. One key may give several letters. */
const isCharacter = (key: string): boolean => key === 'Dead' || !/^[A-Z][A-Za-z\d]+$/.test(key);
const isOfAnotherAlphabet = (key: string): boolean =>
  /(?![\p{sc=Latin}\p{sc=Common}])[\p{L}\p{M}]/u.test(key);

/** Whether a press would put a character into a text box. */
export function typesCharacter(
  { key, ctrlKey, altKey, metaKey, altGraph }: KeyPress,
  platform: Platform,
): boolean {
  if (!isCharacter(key) || metaKey) return false;
  if (platform === 'mac') return !ctrlKey;
  return altGraph === true || (ctrlKey && altKey ? platform === 'windows' : !ctrlKey && !altKey);
}

/** What a plain letter key shows about the layout, if anything. */
export function showsLackOfLatin({
  key,
  code,
  ctrlKey,
  altKey,
  metaKey,
  altGraph,
}: KeyPress): boolean | undefined {
  if (ctrlKey || altKey || metaKey || altGraph || !code.startsWith('Key') || !isCharacter(key))
    return undefined;
  return isOfAnotherAlphabet(key) || (/^[a-z]$/.test(key) ? false : undefined);
}

function spell(press: KeyPress, key: string, platform: Platform): string {
  const hasMod = platform === 'mac' ? press.metaKey : press.ctrlKey && key !== 'Tab';
  const hasCtrl = press.ctrlKey && !hasMod;
  const isChord = hasMod || hasCtrl || press.altKey;
  const name = isChord && key.length === 1 ? key.toUpperCase() : key;
  // A symbol or a plain capital already says that Shift is down.
  const hasShift = press.shiftKey && (name.length > 1 || (isChord && /[A-Z]/.test(name)));
  return [hasMod && 'Mod', hasCtrl && 'Ctrl', press.altKey && 'Alt', hasShift && 'Shift', name]
    .filter(Boolean)
    .join('+');
}

/** The ways to write a press as the command table does, the best first. */
export function namesOf(press: KeyPress, { platform, lacksLatin }: Keyboard): string[] {
  const { key } = press;
  // Super and the Windows key are the desktop's.
  if (press.metaKey && platform !== 'mac') return [];
  if (!isCharacter(key)) return [spell(press, key, platform)];
  const types = typesCharacter(press, platform);
  // Many layouts need AltGr or Option for [ or $.
  const asTyped = types ? key : spell(press, key, platform);
  const hasOption = platform === 'mac' && press.altKey;
  if (types && !hasOption && (press.altGraph || press.altKey)) return [asTyped];
  // Dvorak and AZERTY have every Latin letter, and commands go where the letters do.
  const isLost =
    isOfAnotherAlphabet(key) ||
    // Hebrew has punctuation on some letter keys, and the Cyrillic layouts have theirs on the slash.
    (press.code === 'Slash' && /^[.,]$/.test(key)) ||
    ((lacksLatin || hasOption || letterOf(press)) && !/^[a-z]$/i.test(key)) ||
    ((press.ctrlKey || press.metaKey) && !/^[ -~]$/.test(key));
  const physical = isLost ? onUsKeyboard(press) : undefined;
  return physical ? [asTyped, spell(press, physical, platform)] : [asTyped];
}
