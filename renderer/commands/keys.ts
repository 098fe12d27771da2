import { COMMANDS } from '../../shared/commands';
import { FILTER_ID } from './filter-id';
import { runCommand } from './run';
import { nameOf } from './shortcuts';

const BY_KEY = new Map(COMMANDS.flatMap(({ id, keys = [] }) => keys.map((key) => [key, id])));

const WORKS_EVERYWHERE = /^(Mod|Ctrl|Alt)\+|^(Shift\+)?F\d|^Escape$/;
const EDITS_TEXT = /^Mod\+(A|C|Home|End)$/;
const PASSES_THROUGH_FILTER = /^(Shift\+)?Enter$|^(Page|Arrow)(Up|Down)$/;
const PASSES_THROUGH_EMPTY_FILTER = /^(Mod\+)?(Home|End)$|^Arrow(Left|Right)$|^Mod\+[AC]$/;

/** Whether the focused control has its own use for a key. */
function keepsKey(target: HTMLElement, key: string): boolean {
  if (target.closest('[role=dialog], [role=menu]')) return true;
  if (target instanceof HTMLInputElement && target.id === FILTER_ID) {
    if (PASSES_THROUGH_FILTER.test(key) || (target.value === '' && PASSES_THROUGH_EMPTY_FILTER.test(key)))
      return false;
  }
  if (target.matches('input:not([type=radio], [type=checkbox]), textarea, select'))
    return !WORKS_EVERYWHERE.test(key) || EDITS_TEXT.test(key);
  if (key === 'Mod+C') return getSelection()?.isCollapsed === false;
  return (
    (key === 'Enter' && target.matches('button, summary')) ||
    (key.startsWith('Arrow') && target.matches('[type=radio]'))
  );
}

export function listenForKeys(): void {
  window.addEventListener('keydown', (event) => {
    const key = nameOf(event);
    const command = BY_KEY.get(key);
    if (!command || event.defaultPrevented || event.isComposing || keepsKey(event.target as HTMLElement, key))
      return;
    event.preventDefault();
    runCommand(command);
  });
}
