import './files.css';
import { ListFilter, TriangleAlert, X } from 'lucide-react';
import { useState, type ReactElement } from 'react';
import { List, type RowComponentProps } from 'react-window';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import type { FileEntry } from '../../shared/status';
import { choose, goToMatchFrom } from '../actions/navigation';
import { CommandButton } from '../commands/CommandButton';
import { useAnswer, type Question } from '../hooks/use-answer';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

const ROW_HEIGHT = 26;

const FILES: Question<FileEntry[]> = {
  stamp: ({ matches, status }) => [matches, status.revision, status.lineCount, status.set],
  ask: (tab) => ask('files', { tabId: tab.id }),
  delay: 120,
};

function include(tab: Tab, entries: FileEntry[], isIncluded: boolean): void {
  // The lines after those files move, so what was chosen would come to be another line.
  tab.store.setState({ current: undefined, currentMatch: undefined, selection: undefined });
  void ask('setIncluded', { tabId: tab.id, ids: entries.map(({ id }) => id), isIncluded });
}

function FileRow({
  index,
  style,
  ariaAttributes,
  tab,
  entries,
  root,
}: RowComponentProps<{ tab: Tab; entries: FileEntry[]; root: string }>): ReactElement {
  const entry = entries[index]!;
  const { path, position, lines, matches, skipped, note } = entry;
  const name = showControls(path.slice(root.length));
  const go = (): void => void (matches ? goToMatchFrom(tab, position!) : choose(tab, position!));
  return (
    <div className="file" style={style} title={note ?? path} {...ariaAttributes}>
      <input
        type="checkbox"
        aria-label={`Include ${name}`}
        checked={position !== undefined}
        onChange={(event) => include(tab, [entry], event.target.checked)}
      />
      <button type="button" className="item" disabled={position === undefined || lines === 0} onClick={go}>
        <span className="name">
          <bdi>{name}</bdi>
        </span>
        {note && !skipped && <TriangleAlert size={13} aria-label={note} />}
        <span className={`trailing figures${matches ? '' : ' soft'}`}>
          {skipped ? 'skipped' : position === undefined ? 'left out' : formatCount(matches ?? lines)}
        </span>
      </button>
    </div>
  );
}

export function FileList({ tab }: { tab: Tab }): ReactElement {
  const all = useAnswer(tab, FILES) ?? [];
  const root = useStore(tab.store, ({ status }) => status.set?.root ?? '');
  const skipped = useStore(tab.store, ({ status }) => status.set?.skipped ?? 0);
  const [hidesEmpty, setHidesEmpty] = useState(false);
  const entries = hidesEmpty
    ? all.filter(({ matches, lines, position }) => position !== undefined && (matches ?? lines) > 0)
    : all;
  return (
    <section className="region" aria-label="Files">
      <div className="panel-header">
        <input
          type="checkbox"
          aria-label="Include all files"
          checked={all.every(({ position }) => position !== undefined)}
          onChange={(event) => include(tab, all, event.target.checked)}
        />
        <h2>Files</h2>
        <span className="spacer soft clipped">{skipped > 0 && `${formatCount(skipped)} skipped`}</span>
        <IconButton
          icon={ListFilter}
          label="Only files with matches"
          aria-pressed={hidesEmpty}
          onClick={() => setHidesEmpty(!hidesEmpty)}
        />
        <CommandButton command="toggleFiles" label="Close the list of files" icon={X} />
      </div>
      <List
        className="file-list"
        rowComponent={FileRow}
        rowCount={entries.length}
        rowHeight={ROW_HEIGHT}
        rowProps={{ tab, entries, root }}
      />
    </section>
  );
}
