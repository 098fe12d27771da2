import { Command } from 'cmdk';
import { useState, type ReactElement } from 'react';
import { showControls } from '../../shared/placeholders';
import { applyToText, type TextCommand } from '../actions/selected-text';
import { filterByValue } from '../actions/table';
import { titleOf } from '../commands/shortcuts';
import { rowAtHand } from '../state/frame';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { WORD } from '../state/words';
import { Modal } from '../ui/Modal';

const MOST_WORDS = 300;

/** The words of the current row, and in a table its values, each with what choosing it does. */
function choicesFor(tab: Tab, command: TextCommand): Map<string, () => void> {
  const laid = rowAtHand(tab.pane.frame, tab.state.current);
  const { fields = [], entry } = laid?.row ?? {};
  const { start = 0, end = 0 } = entry?.stamp ?? {};
  const choices = new Map<string, () => void>();
  for (const field of command === 'highlight' ? [] : fields)
    choices.set(`${field.name} = ${field.shown ?? field.value}`, () =>
      filterByValue(tab, field.name, field, command === 'dropSelection' ? '-' : ''),
    );
  for (const { 0: word, index } of laid?.text.matchAll(WORD) ?? [])
    if ((index < start || index >= end) && choices.size < MOST_WORDS)
      choices.set(word, () => applyToText(tab, command, word));
  return choices;
}

/** Stands in for the mouse, where a command needs some text of a line and none is selected. */
export function WordPicker({ tab, command }: { tab: Tab; command: TextCommand }): ReactElement {
  const [choices] = useState(() => choicesFor(tab, command));
  const [typed, setTyped] = useState('');
  const shown = [...choices].filter(([text]) => text.toLowerCase().includes(typed.toLowerCase()));
  const [place, setPlace] = useState('0');
  const type = (text: string): void => {
    setTyped(text);
    setPlace('0');
  };
  return (
    <Modal title={titleOf(command)} width={440}>
      <Command
        className="palette"
        label="A word of the current row"
        shouldFilter={false}
        value={place}
        onValueChange={setPlace}
        loop
      >
        <Command.Input
          className="field"
          placeholder="Choose a word of the current row"
          data-first
          value={typed}
          onValueChange={type}
        />
        <Command.List className="listing">
          {shown.map(([text, act], at) => (
            <Command.Item
              key={at}
              className="item"
              value={String(at)}
              onSelect={() => (showDialog(undefined), act())}
            >
              <code className="clipped">{showControls(text)}</code>
            </Command.Item>
          ))}
        </Command.List>
        {shown.length === 0 && <p className="empty">The row has no such word.</p>}
      </Command>
    </Modal>
  );
}
