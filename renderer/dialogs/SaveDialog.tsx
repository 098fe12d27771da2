import { useState, type ReactElement } from 'react';
import { unescapeSeparator } from '../../shared/encodings';
import { MAX_SEPARATOR_LENGTH } from '../../shared/limits';
import { linesOf, save, type SaveRequest } from '../actions/saving';
import { titleOf } from '../commands/shortcuts';
import type { Tab } from '../state/tab';
import { Choice, Form, Labelled } from '../ui/Form';
import { Modal } from '../ui/Modal';
import { NO_RANGE, RangeFields, readRange } from './RangeFields';

export function SaveDialog({ tab }: { tab: Tab }): ReactElement {
  const { matches, selection } = tab.state;
  const [chosen, setChosen] = useState(matches ? 'The matches' : 'The whole file');
  const [typedRange, setTypedRange] = useState(NO_RANGE);
  const [appends, setAppends] = useState(false);
  const [separator, setSeparator] = useState('');
  const { range, problem } = readRange(typedRange);
  const choices: Record<string, SaveRequest | undefined> = {
    'The matches': matches && { lines: 'matches' },
    'The selected lines': selection && linesOf(selection),
    'The whole file': { lines: 'all' },
    'A range of lines': { lines: 'all', range },
  };
  const isRange = chosen === 'A range of lines';
  const submit = (): void =>
    void save(tab, { ...choices[chosen]!, appends, separator: unescapeSeparator(separator) || undefined });
  return (
    <Modal title={titleOf('saveWithOptions')}>
      <Form action="Choose a file…" problem={isRange ? problem : undefined} onSubmit={submit}>
        <div className="stack" role="radiogroup" aria-label="What to save">
          {Object.entries(choices).map(([name, request]) => (
            <Choice
              key={name}
              type="radio"
              name="lines"
              data-first={name === chosen || undefined}
              disabled={!request}
              checked={name === chosen}
              onChange={() => setChosen(name)}
            >
              {name}
            </Choice>
          ))}
        </div>
        {isRange && <RangeFields typed={typedRange} onChange={setTypedRange} />}
        <Labelled label="Join the lines with" hint="\0, \t, \r and \n are understood.">
          <input
            className="field mono"
            placeholder="Their own line ends"
            maxLength={MAX_SEPARATOR_LENGTH}
            value={separator}
            onChange={(event) => setSeparator(event.target.value)}
          />
        </Labelled>
        <Choice checked={appends} onChange={(event) => setAppends(event.target.checked)}>
          Add to the end of an existing file
        </Choice>
      </Form>
    </Modal>
  );
}
