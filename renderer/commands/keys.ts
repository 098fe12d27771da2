import { COMMANDS, type CommandId } from '../../shared/commands';
import { keysOf, namesOf, showsLackOfLatin, typesCharacter, type KeyPress } from '../../shared/keys';
import { FILTER_ID } from './filter-id';
import { isTextBox } from './focus';
import { runCommand } from './run';
import { PLATFORM } from './shortcuts';

const BY_KEY = new Map(COMMANDS.flatMap(({ id }) => keysOf(id, PLATFORM).map((key) => [key, id])));

const WORKS_EVERYWHERE = /^(Mod|Ctrl|Alt)\+|^(Shift\+)?F\d|^Escape$/;
const EDITS_TEXT = /^Mod\+(A|C|Y|Z|Shift\+Z|Home|End|ArrowUp|ArrowDown)$/;
const MOVES_BY_WORDS_ON_MAC = /^Alt\+Arrow(Left|Right)$/;
const PASSES_THROUGH_FILTER = /^(Shift\+)?Enter$|^(Page|Arrow)(Up|Down)$|^Mod\+(Y|Z|Shift\+Z)$/;
const PASSES_THROUGH_EMPTY_FILTER = /^(Mod\+)?(Home|End)$|^Arrow(Left|Right)$|^Mod\+(C|ArrowUp|ArrowDown)$/;

/** Whether the focused control has its own use for a key. */
function keepsKey(target: HTMLElement, key: string): boolean {
  // Chromium's own Select All would take the text behind a dialog too.
  if (target.closest('[role=dialog], [role=menu]')) return key !== 'Mod+A';
  if (target instanceof HTMLInputElement && target.id === FILTER_ID) {
    if (PASSES_THROUGH_FILTER.test(key) || (target.value === '' && PASSES_THROUGH_EMPTY_FILTER.test(key)))
      return false;
  }
  if (isTextBox(target) || target.matches('select'))
    return (
      !WORKS_EVERYWHERE.test(key) ||
      EDITS_TEXT.test(key) ||
      (PLATFORM === 'mac' && MOVES_BY_WORDS_ON_MAC.test(key))
    );
  return (
    (key === 'Enter' && target.matches('button, summary')) ||
    (key.startsWith('Arrow') && target.matches('[type=radio]'))
  );
}

function pressOf(event: KeyboardEvent): KeyPress {
  const { key, code, keyCode, ctrlKey, altKey, metaKey, shiftKey } = event;
  return {
    key,
    code,
    keyCode,
    ctrlKey,
    altKey,
    metaKey,
    shiftKey,
    altGraph: event.getModifierState('AltGraph'),
  };
}

/**
 * The menu bar takes the focus when Alt is pressed and let go alone. It never hears of a key that the page has
 * used, so it must not hear of Alt's release after one either.
 */
function hideAltChordsFromMenuBar(): void {
  let isChord = false;
  const note = ({ key, altKey, repeat }: KeyboardEvent): void => {
    isChord = key === 'Alt' ? repeat && isChord : altKey;
  };
  window.addEventListener('keydown', note, { capture: true });
  window.addEventListener('keyup', (event) => event.key === 'Alt' && isChord && event.preventDefault());
}

export function listenForKeys(): void {
  let lacksLatin = false;
  hideAltChordsFromMenuBar();
  window.addEventListener('keydown', (event) => {
    const press = pressOf(event);
    const target = event.target as HTMLElement;
    lacksLatin = showsLackOfLatin(press) ?? lacksLatin;
    if (event.defaultPrevented || event.isComposing || (isTextBox(target) && typesCharacter(press, PLATFORM)))
      return;
    const key = namesOf(press, { platform: PLATFORM, lacksLatin }).find((name) => BY_KEY.has(name));
    if (!key || keepsKey(target, key)) return;
    event.preventDefault();
    runCommand(BY_KEY.get(key)!);
  });
}

/** By `MouseEvent.button`. */
const SIDE_BUTTONS: Record<number, CommandId> = { 3: 'back', 4: 'forward' };

export function listenForSideButtons(): void {
  window.addEventListener('mouseup', (event) => {
    const command = SIDE_BUTTONS[event.button];
    if (!command) return;
    event.preventDefault();
    if (!document.querySelector('[role=dialog]')) runCommand(command);
  });
}
