import { Trash2 } from 'lucide-react';
import { useEffect, useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import type { Row, RowRef } from '../../shared/rows';
import { goToBookmark, toggleBookmark } from '../actions/bookmarks';
import { ask } from '../state/bridge';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';
import { Modal } from '../ui/Modal';

const PREVIEW_LENGTH = 200;

function Entry({ tab, bookmark }: { tab: Tab; bookmark: RowRef }): ReactElement {
  const [anchor] = useState(bookmark);
  const { ref } = anchor;
  const [row, setRow] = useState<Row>();
  useEffect(() => {
    const request = { first: anchor.row, count: 1, column: 0, anchor: tab.state.status.set && anchor };
    void ask('rows', { tabId: tab.id, ...request }).then((answer) => setRow(answer?.rows[0]));
  }, [tab, anchor]);
  const go = (): void => {
    showDialog(undefined);
    void goToBookmark(tab, ref);
    tab.focusLater('lines');
  };
  return (
    <li>
      <button type="button" className="item" data-first title={row?.path} onClick={go}>
        <span className="figures soft leading">{formatCount(ref.line + 1)}</span>
        <code className="clipped">{showControls(row?.text.slice(0, PREVIEW_LENGTH) ?? '')}</code>
      </button>
      <IconButton icon={Trash2} label="Remove the bookmark" onClick={() => toggleBookmark(tab, ref)} />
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
        {bookmarks.map((bookmark) => (
          <Entry key={`${bookmark.ref.fileId}-${bookmark.ref.line}`} tab={tab} bookmark={bookmark} />
        ))}
      </ul>
    </Modal>
  );
}
