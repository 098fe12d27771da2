import { useState, type ComponentProps, type KeyboardEvent, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import { spellFieldName } from '../../shared/query/spell';
import type { Tab } from '../state/tab';

const SHOWN_NAMES = 10;
const LIST_ID = 'field-names';

/** Offers field names while `@name` is being typed. Gives what the box needs, and the list to draw. */
export function useCompletion(tab: Tab): {
  input: ComponentProps<'input'>;
  list: ReactNode;
  close: () => void;
} {
  const { query, mode } = useStore(tab.store, (state) => state.filter);
  const known = useStore(tab.store, (state) => state.fields?.names);
  const [caret, setCaret] = useState<number>();
  const [steps, setSteps] = useState(0);
  const typed =
    mode === 'keywords' && caret !== undefined
      ? /(?<=(?:^|\s)-?)@"?([^\s"=!<>~]*)$/.exec(query.slice(0, caret))
      : null;
  const names = typed
    ? (known ?? [])
        .filter((name) => name.toLowerCase().includes(typed[1]!.toLowerCase()))
        .slice(0, SHOWN_NAMES)
    : [];
  const active = ((steps % names.length) + names.length) % names.length;
  const close = (): void => setCaret(undefined);

  const accept = (name: string): void => {
    const box = document.activeElement as HTMLInputElement;
    box.setSelectionRange(typed!.index, caret!);
    // Unlike setting the value, this keeps the caret.
    document.execCommand('insertText', false, `${spellFieldName(name)}=`);
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const choose = (): void => accept(names[active]!);
    const actions: Record<string, () => void> = {
      ArrowDown: () => setSteps(active + 1),
      ArrowUp: () => setSteps(active - 1),
      Tab: choose,
      Enter: choose,
      Escape: close,
    };
    if (names.length === 0 || event.altKey || !actions[event.key]) return;
    event.preventDefault();
    actions[event.key]!();
  };
  const input: ComponentProps<'input'> = {
    'aria-autocomplete': 'list',
    'aria-controls': names.length > 0 ? LIST_ID : undefined,
    'aria-activedescendant': names.length > 0 ? `${LIST_ID}-${active}` : undefined,
    onKeyDownCapture: onKeyDown,
    onInput: ({ currentTarget }) => {
      setCaret(currentTarget.selectionStart ?? undefined);
      setSteps(0);
    },
  };
  const list = names.length > 0 && (
    <ul
      id={LIST_ID}
      className="popover menu completions"
      role="listbox"
      aria-label="Fields"
      onMouseDown={(event) => event.preventDefault()}
    >
      {names.map((name, index) => (
        <li
          key={name}
          id={`${LIST_ID}-${index}`}
          className="item"
          role="option"
          aria-selected={index === active}
          data-selected={index === active}
          onClick={() => accept(name)}
        >
          <code className="clipped">{showControls(name)}</code>
        </li>
      ))}
    </ul>
  );
  return { input, list, close };
}
