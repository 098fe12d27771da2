import { Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import type { Row } from '../../shared/rows';
import { goToBookmark, toggleBookmark } from '../actions/bookmarks';
import { ask } from '../state/bridge';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';
import { Modal } from '../ui/Modal';

const PREVIEW_LENGTH = 200;

function Entry({ tab, position }: { tab: Tab; position: number }): ReactElement {
  const [row, setRow] = useState<Row>();
  useEffect(
    () =>
      void ask('rows', { tabId: tab.id, first: position, count: 1, column: 0 }).then((rows) =>
        setRow(rows?.[0]),
      ),
    [tab, position],
  );
  const go = (): void => {
    showDialog(undefined);
    goToBookmark(tab, position);
    tab.focusLater('lines');
  };
  return (
    <li>
      <button type="button" className="item" data-first title={row?.file} onClick={go}>
        <span className="figures soft leading">{formatCount(row?.line ?? position + 1)}</span>
        <code className="clipped">{showControls(row?.text.slice(0, PREVIEW_LENGTH) ?? '')}</code>
      </button>
      <IconButton icon={Trash2} label="Remove the bookmark" onClick={() => toggleBookmark(tab, position)} />
    </li>
  );
}

export function BookmarksDialog({ tab }: { tab: Tab }): ReactElement {
  const bookmarks = useStore(tab.store, ({ status }) => status.bookmarks);
  return (
    <Modal title="Bookmarks" width={680}>
      {bookmarks.length === 0 && (
        <div className="empty">
          <p>
            No bookmarks yet. Choose a line and press <kbd>m</kbd>, or double-click its number.
          </p>
        </div>
      )}
      <ul className="listing">
        {bookmarks.map((position) => (
          <Entry key={position} tab={tab} position={position} />
        ))}
      </ul>
    </Modal>
  );
}
