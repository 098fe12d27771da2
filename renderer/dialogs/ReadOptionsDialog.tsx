import { useState, type ReactElement } from 'react';
import { ENCODING_GROUPS, escapeSeparator, unescapeSeparator } from '../../shared/encodings';
import { MAX_SEPARATOR_LENGTH } from '../../shared/limits';
import { titleOf } from '../commands/shortcuts';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { Choice, Form, Labelled } from '../ui/Form';
import { Modal } from '../ui/Modal';

export function ReadOptionsDialog({ tab }: { tab: Tab }): ReactElement {
  const { read, encoding: inUse } = tab.state.status;
  const [encoding, setEncoding] = useState(read.encoding ?? '');
  const [separator, setSeparator] = useState(escapeSeparator(read.separator ?? ''));
  const [rawEscapes, setRawEscapes] = useState(read.rawEscapes ?? false);
  const apply = (): void => {
    const chosen = {
      encoding: encoding || undefined,
      separator: unescapeSeparator(separator) || undefined,
      rawEscapes,
      time: read.time,
    };
    void ask('setReadOptions', { tabId: tab.id, read: chosen });
  };
  return (
    <Modal title={titleOf('readOptions')}>
      <Form action="Apply" onSubmit={apply}>
        <Labelled label="Encoding">
          <select
            className="field"
            data-first
            value={encoding}
            onChange={(event) => setEncoding(event.target.value)}
          >
            <option value="">{read.encoding || !inUse ? 'Detect' : `Detect (${inUse.toUpperCase()})`}</option>
            {Object.entries(ENCODING_GROUPS).map(([group, names]) => (
              <optgroup key={group} label={group}>
                {names.map((name) => (
                  <option key={name} value={name}>
                    {name.toUpperCase()}
                  </option>
                ))}
              </optgroup>
            ))}
          </select>
        </Labelled>
        <Labelled
          label="Separator"
          hint="For lists that are not joined by line ends. \0, \t, \r and \n are understood."
        >
          <input
            className="field mono"
            placeholder="Line ends"
            maxLength={MAX_SEPARATOR_LENGTH}
            value={separator}
            onChange={(event) => setSeparator(event.target.value)}
          />
        </Labelled>
        <Choice checked={rawEscapes} onChange={(event) => setRawEscapes(event.target.checked)}>
          Show ANSI escapes as text
        </Choice>
      </Form>
    </Modal>
  );
}
