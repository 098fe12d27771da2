import './bookmarks.css';
import { Trash2, X } from 'lucide-react';
import { memo, useEffect, useRef, useState, type KeyboardEvent, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { MAX_NOTE_LENGTH } from '../../shared/limits';
import { showControls } from '../../shared/placeholders';
import { isSameLine, type LineRef, type Row } from '../../shared/rows';
import { formatWall, UTC } from '../../shared/time/zone';
import { goToBookmark, toggleBookmark } from '../actions/bookmarks';
import { CommandButton } from '../commands/CommandButton';
import { runCommand } from '../commands/run';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

const PREVIEW_LENGTH = 300;
const KEY_STEPS: Record<string, number> = { ArrowUp: -1, ArrowDown: 1 };

/** Each key is stored, so that no way of leaving the box loses the note. */
function Note({ tab, line: ref, note }: { tab: Tab; line: LineRef; note: string }): ReactElement {
  const [draft, setDraft] = useState<string>();
  const isWanted = useStore(tab.store, ({ noting }) => isSameLine(noting, ref));
  const box = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (!isWanted) return;
    box.current!.focus();
    tab.store.setState({ noting: undefined });
  }, [tab, isWanted]);
  return (
    <input
      ref={box}
      className="field note"
      aria-label={`Note on line ${ref.line + 1}`}
      placeholder="Add a note"
      maxLength={MAX_NOTE_LENGTH}
      value={draft ?? note}
      onChange={({ target: { value } }) => {
        setDraft(value);
        void ask('setNote', { tabId: tab.id, ref, note: value });
      }}
      onBlur={() => setDraft(undefined)}
      onKeyDown={(event) =>
        event.key === 'Enter' && !event.nativeEvent.isComposing && tab.pane.element?.focus()
      }
    />
  );
}

/** The stamp is shown apart, which leaves the room to what the line says. */
function previewOf({ text, entry }: Row): string {
  const { start = 0, end = 0 } = entry?.stamp?.start === 0 ? entry.stamp : {};
  return showControls((text.slice(0, start) + text.slice(end)).trim().slice(0, PREVIEW_LENGTH));
}

const Entry = memo(function Entry({
  tab,
  fileId,
  line,
  note,
}: LineRef & { tab: Tab; note: string }): ReactElement {
  const ref = { fileId, line };
  const [row, setRow] = useState<Row>();
  const isCurrent = useStore(tab.store, ({ current }) => isSameLine(current, ref));
  const clock = useStore(tab.store, ({ status }) => status.time?.clock ?? UTC);
  const root = useStore(tab.store, ({ status }) => status.set?.root ?? '');
  const timing = useStore(tab.store, ({ status: { time } }) => `${time?.id} ${time?.isFinal}`);
  useEffect(() => {
    void ask('rowAt', { tabId: tab.id, ref: { fileId, line } }).then((found) => found && setRow(found));
  }, [tab, fileId, line, timing]);
  const time = row?.entry?.time;
  const remove = ({ currentTarget }: { currentTarget: HTMLElement }): void => {
    currentTarget.closest('ul')!.focus();
    toggleBookmark(tab, ref);
  };
  return (
    <li className={isCurrent ? 'bookmark is-current' : 'bookmark'}>
      <button type="button" title={row?.path} onClick={() => void goToBookmark(tab, ref)}>
        <span className="hint figures clipped">
          <strong>
            {row?.path
              ? `${showControls(row.path.slice(root.length))}:${line + 1}`
              : `Line ${formatCount(line + 1)}`}
          </strong>
          {Number.isFinite(time) && ` · ${formatWall(time!, clock)}`}
        </span>
        <code>{row && previewOf(row)}</code>
      </button>
      <Note tab={tab} line={ref} note={note} />
      <IconButton icon={Trash2} label="Remove the bookmark" onClick={remove} />
    </li>
  );
});

function stepThroughList(event: KeyboardEvent<HTMLElement>): void {
  const buttons = [...event.currentTarget.querySelectorAll<HTMLElement>('li > :first-child')];
  const at = buttons.findIndex((button) => button.parentElement!.contains(event.target as Node));
  const step = event.key === 'Enter' && event.target === event.currentTarget ? 1 : KEY_STEPS[event.key];
  if (!step || event.altKey || buttons.length === 0) return;
  event.preventDefault();
  buttons[Math.max(0, at + step)]?.focus();
  if (event.key === 'Enter') buttons[0]!.click();
}

export function BookmarksPanel({ tab }: { tab: Tab }): ReactElement {
  const bookmarks = useStore(tab.store, ({ status }) => status.bookmarks);
  return (
    <section className="region" aria-label="Bookmarks">
      <div className="panel-header">
        <h2>Bookmarks</h2>
        <span className="spacer" />
        <button
          type="button"
          className="button small"
          disabled={bookmarks.length === 0}
          onClick={() => runCommand('share')}
        >
          Share findings…
        </button>
        <CommandButton command="bookmarks" label="Close the bookmarks" icon={X} />
      </div>
      <ul
        className="bookmarks-list"
        aria-label="Bookmarked lines"
        tabIndex={-1}
        data-first
        onKeyDown={stepThroughList}
      >
        {bookmarks.map(({ ref, note = '' }) => (
          <Entry key={`${ref.fileId}-${ref.line}`} tab={tab} {...ref} note={note} />
        ))}
        {bookmarks.length === 0 && (
          <li className="empty">
            <p>
              No bookmarks yet. On a line, press <kbd>m</kbd> to mark it, or <kbd>a</kbd> to add a note.
            </p>
          </li>
        )}
      </ul>
    </section>
  );
}
