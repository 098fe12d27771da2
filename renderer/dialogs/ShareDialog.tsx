import { useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { plural } from '../../shared/format';
import type { FindingsFormat } from '../../shared/ipc';
import { selectionAtHand } from '../actions/selected-text';
import { share } from '../actions/sharing';
import { titleOf } from '../commands/shortcuts';
import { isExtended } from '../state/selection';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { Choice, Form } from '../ui/Form';
import { Modal } from '../ui/Modal';

const FORMATS: Record<FindingsFormat, string> = {
  markdown: 'Markdown, for a ticket or a chat',
  text: 'Plain text',
};

export function ShareDialog({ tab }: { tab: Tab }): ReactElement {
  const bookmarks = useStore(tab.store, ({ status }) => status.bookmarks.length);
  const [selection] = useState(() => selectionAtHand(tab));
  const hasSeveral = selection !== undefined && isExtended(selection);
  const [wantsBookmarks, setOfBookmarks] = useState(tab.state.panel === 'bookmarks' || !hasSeveral);
  const isOfBookmarks = wantsBookmarks && bookmarks > 0;
  const [format, setFormat] = useState<FindingsFormat>('markdown');
  const send = (toFile: boolean): void =>
    void share(tab, isOfBookmarks ? undefined : selection, format, toFile);
  const save = (
    <button type="button" className="button" onClick={() => (showDialog(undefined), send(true))}>
      Save…
    </button>
  );
  return (
    <Modal title={titleOf('share')}>
      <Form action="Copy" other={save} onSubmit={() => send(false)}>
        <p className="hint">
          Each line comes with its file, number, time and note, under the query and its command.
        </p>
        <div className="stack" role="radiogroup" aria-label="What to share">
          <Choice
            type="radio"
            name="lines"
            disabled={bookmarks === 0}
            checked={isOfBookmarks}
            onChange={() => setOfBookmarks(true)}
          >
            {bookmarks > 0 ? plural(bookmarks, 'bookmarked line') : 'The bookmarked lines'}
          </Choice>
          <Choice type="radio" name="lines" checked={!isOfBookmarks} onChange={() => setOfBookmarks(false)}>
            {hasSeveral ? 'The selected lines' : 'The current line'}
          </Choice>
        </div>
        <div className="stack parted" role="radiogroup" aria-label="Format">
          {Object.entries(FORMATS).map(([value, label]) => (
            <Choice
              key={value}
              type="radio"
              name="format"
              checked={value === format}
              onChange={() => setFormat(value as FindingsFormat)}
            >
              {label}
            </Choice>
          ))}
        </div>
      </Form>
    </Modal>
  );
}
