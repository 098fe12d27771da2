import { COMMANDS, type CommandId } from '../../shared/commands';

const isMac: boolean = navigator.userAgent.includes('Mac');

const KEY_NAMES: Record<string, string> = {
  Mod: isMac ? '⌘' : 'Ctrl',
  Escape: 'Esc',
  ArrowUp: '↑',
  ArrowDown: '↓',
  ArrowLeft: '←',
  ArrowRight: '→',
  PageUp: 'PgUp',
  PageDown: 'PgDn',
};

export function describeKey(key: string): string {
  return key.replace(/[A-Z][A-Za-z]+/g, (name) => KEY_NAMES[name] ?? name);
}

export function shortcutOf(id: CommandId): string | undefined {
  const key = COMMANDS.find((command) => command.id === id)?.keys?.[0];
  return key && describeKey(key);
}

/** A key press written as the command table writes it. */
export function nameOf(event: KeyboardEvent): string {
  const hasMod = isMac ? event.metaKey : event.ctrlKey && event.key !== 'Tab';
  const hasCtrl = event.ctrlKey && !hasMod;
  const isChord = hasMod || hasCtrl || event.altKey;
  // With Alt on macOS, or on a layout that is not Latin, a letter key gives another character.
  const letter = isChord && !/^[ -~]$/.test(event.key) ? /^Key(.)$/.exec(event.code)?.[1] : undefined;
  const key = letter ?? (isChord && event.key.length === 1 ? event.key.toUpperCase() : event.key);
  // A symbol or a plain capital already says that Shift is down.
  const hasShift = event.shiftKey && (key.length > 1 || (isChord && /[A-Z]/.test(key)));
  return [hasMod && 'Mod', hasCtrl && 'Ctrl', event.altKey && 'Alt', hasShift && 'Shift', key]
    .filter(Boolean)
    .join('+');
}
