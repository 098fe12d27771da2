import './files.css';
import { ListFilter, TriangleAlert, X } from 'lucide-react';
import { useMemo, useState, type CSSProperties, type ReactElement } from 'react';
import { List, type RowComponentProps } from 'react-window';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import type { FileEntry, FilesAnswer } from '../../shared/status';
import { goToMatchFrom, jumpTo } from '../actions/navigation';
import { CommandButton } from '../commands/CommandButton';
import { useAnswer, type Question } from '../hooks/use-answer';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

const ROW_HEIGHT = 26;
/** The list is asked for in whole pages, so that scrolling seldom needs a new request. */
const PAGE_ROWS = 100;

/** The entries on one page and on both its neighbours. */
function filesAround(page: number, onlyWithMatches: boolean): Question<FilesAnswer & { first: number }> {
  const first = Math.max(0, page - 1) * PAGE_ROWS;
  return {
    stamp: ({ matches, status }) => [matches, status.revision, status.lineCount, status.set],
    ask: async (tab) => {
      const answer = await ask('files', { tabId: tab.id, first, count: 3 * PAGE_ROWS, onlyWithMatches });
      return answer && { ...answer, first };
    },
    delay: 120,
  };
}

function FileRow({
  index,
  style,
  ariaAttributes,
  tab,
  entries,
  first,
  root,
  isMerged,
}: RowComponentProps<{
  tab: Tab;
  entries: FileEntry[];
  first: number;
  root: string;
  isMerged: boolean;
}>): ReactElement {
  const entry = entries[index - first];
  if (!entry) return <div style={style} {...ariaAttributes} />;
  const { id, place, path, isIncluded, lines, matches, skipped, note } = entry;
  const name = showControls(path.slice(root.length));
  const go = (): void => void (matches ? goToMatchFrom : jumpTo)(tab, { fileId: id, line: 0 });
  return (
    <div
      className={isMerged ? 'file has-file-colour' : 'file'}
      style={{ ...style, '--file-place': place } as CSSProperties}
      title={note ?? path}
      {...ariaAttributes}
    >
      <input
        type="checkbox"
        aria-label={`Include ${name}`}
        checked={isIncluded}
        onChange={(event) =>
          void ask('setIncluded', { tabId: tab.id, ids: [id], isIncluded: event.target.checked })
        }
      />
      <button type="button" className="item" disabled={!isIncluded || lines === 0} onClick={go}>
        <span className="name">
          <bdi>{name}</bdi>
        </span>
        {note && !skipped && <TriangleAlert size={13} aria-label={note} />}
        <span className={`trailing figures${matches ? '' : ' soft'}`}>
          {skipped ? 'skipped' : !isIncluded ? 'left out' : formatCount(matches ?? lines)}
        </span>
      </button>
    </div>
  );
}

export function FileList({ tab }: { tab: Tab }): ReactElement {
  const root = useStore(tab.store, ({ status }) => status.set?.root ?? '');
  const skipped = useStore(tab.store, ({ status }) => status.set?.skipped ?? 0);
  const isMerged = useStore(tab.store, ({ status }) => status.isMerged);
  const [hidesEmpty, setHidesEmpty] = useState(false);
  const [page, setPage] = useState(0);
  const question = useMemo(() => filesAround(page, hidesEmpty), [page, hidesEmpty]);
  const { entries = [], first = 0, total = 0, allIncluded = true } = useAnswer(tab, question) ?? {};
  return (
    <section className="region" aria-label="Files">
      <div className="panel-header">
        <input
          type="checkbox"
          aria-label="Include all files"
          checked={allIncluded}
          onChange={(event) => void ask('setIncluded', { tabId: tab.id, isIncluded: event.target.checked })}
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
        rowCount={total}
        onRowsRendered={({ startIndex, stopIndex }) =>
          setPage(Math.floor((startIndex + stopIndex) / 2 / PAGE_ROWS))
        }
        rowHeight={ROW_HEIGHT}
        rowProps={{ tab, entries, first, root, isMerged }}
      />
    </section>
  );
}
