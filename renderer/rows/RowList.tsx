import { useLayoutEffect, useMemo, useRef, useState, type CSSProperties, type ReactElement } from 'react';
import { List, type ListImperativeAPI, type RowComponentProps } from 'react-window';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/shallow';
import { formatCount, plural } from '../../shared/format';
import { isSameLine, type LineRef } from '../../shared/rows';
import { shownOf, type ShownColumn } from '../state/columns';
import { followsGap, laidRowOf, type Frame } from '../state/frame';
import type { Pane } from '../state/pane';
import { selectionIn, type Selection } from '../state/selection';
import type { Tab } from '../state/tab';
import { Cells } from './Cells';
import { startSelecting } from './pointer';
import { Gutter, RowView } from './RowView';
import { LEVELS } from '../../shared/time/levels';
import { useSettings } from '../hooks/stores';

/** Short rows are long out of sight by here, and CSS lengths do not go much further. */
const FURTHEST_SHIFT = 1_000_000;

interface RowProps {
  frame: Frame;
  pane: Pane;
  selection?: Selection;
  current?: LineRef;
  /** As `nameOf` gives them. */
  bookmarks: string[];
  marksGaps: boolean;
  /** Rows say when their entry has lines that the view leaves out. */
  showsMore: boolean;
  isMerged: boolean;
  coloursLevels: boolean;
  root?: string;
  /** Set in the table view. */
  columns?: ShownColumn[];
}

const nameOf = ({ fileId, line }: LineRef): string => `${fileId}-${line}`;
const heightOf = (index: number, { frame }: RowProps): number => frame.rows[index]?.height ?? 0;
const keyOf = (index: number, { frame }: RowProps): string | number =>
  frame.rows[index] ? nameOf(frame.rows[index].row.ref) : index;

function ListRow({
  index,
  style,
  frame,
  pane,
  selection,
  current,
  bookmarks,
  marksGaps,
  showsMore,
  isMerged,
  coloursLevels,
  root,
  columns,
}: RowComponentProps<RowProps>): ReactElement | null {
  const laid = frame.rows[index];
  if (!laid) return null;
  const { ref, isContext, entry, filePlace } = laid.row;
  const more = showsMore && !isContext ? (entry?.lines ?? 1) - 1 : 0;
  const selected = selectionIn(selection, frame, index);
  const classes = [
    'row',
    isSameLine(ref, current) && 'is-current',
    isContext && 'is-context',
    frame.first + index >= (frame.sorted?.rows ?? Infinity) && 'is-unsorted',
    columns && !laid.row.fields && 'has-no-fields',
    bookmarks.includes(nameOf(ref)) && 'is-bookmarked',
    filePlace !== undefined && 'has-file-colour',
    marksGaps && followsGap(frame, index, isMerged) && 'follows-gap',
  ];
  return (
    <div
      id={`${pane.kind}-${nameOf(ref)}`}
      className={classes.filter(Boolean).join(' ')}
      style={filePlace === undefined ? style : ({ ...style, '--file-place': filePlace } as CSSProperties)}
      role="option"
      aria-selected={selected === 'row'}
      aria-posinset={frame.first + index + 1}
      aria-setsize={-1}
      data-line={ref.line + 1}
      data-index={index}
      data-level={coloursLevels && entry ? LEVELS[entry.level] : undefined}
    >
      <Gutter row={laid.row} root={root} />
      {columns && laid.row.fields ? (
        <Cells row={laid.row} columns={columns} />
      ) : (
        <RowView
          laid={laid}
          selectedFrom={typeof selected === 'object' ? selected.start : 0}
          selectedTo={typeof selected === 'object' ? selected.end : 0}
        />
      )}
      {more > 0 && (
        <span
          className="row-more figures"
          data-more={`${formatCount(more)} more`}
          title={`Its entry has ${plural(more + 1, 'line')}. Click to see them all.`}
        />
      )}
    </div>
  );
}

interface Props {
  id: string;
  tab: Tab;
  pane: Pane;
  height: number;
}

/** react-window is given only the rows of one frame, so its element is never much taller than the screen. */
export function RowList({ id, tab, pane, height }: Props): ReactElement {
  const frame = useStore(pane.store, (state) => state.frame);
  const selection = useStore(tab.store, (state) =>
    state.selection?.pane === pane.kind ? state.selection : undefined,
  );
  const current = useStore(tab.store, (state) => state.current);
  const bookmarks = useStore(
    tab.store,
    useShallow(({ status }) => status.bookmarks.map(({ ref }) => nameOf(ref))),
  );
  const marksGaps = useStore(tab.store, ({ filter }) => !filter.sort && filter.before + filter.after > 0);
  const showsMore = useStore(
    tab.store,
    ({ filter, query }) => pane.kind === 'matches' && !filter.entries && query.clauses.length > 0,
  );
  const isMerged = useStore(tab.store, ({ status }) => status.isMerged);
  const coloursLevels = useSettings((settings) => settings.coloursLevels);
  const root = useStore(tab.store, ({ status }) => status.set?.root);
  const allColumns = useStore(tab.store, (state) => state.records && state.columns);
  const columns = useMemo(() => allColumns && shownOf(allColumns), [allColumns]);
  const [list, setList] = useState<ListImperativeAPI | null>(null);
  useLayoutEffect(() => pane.attach(list?.element ?? undefined), [pane, list]);
  const offset = useRef(0);
  useLayoutEffect(() => {
    // Scrolling forces a layout, which a new filter's rows can do without.
    if (frame.offset > 0 || offset.current > 0) list?.element?.scrollTo(0, frame.offset);
    offset.current = frame.offset;
  }, [list, frame, height]);

  const chosen = laidRowOf(frame, current)?.row.ref;
  return (
    <List
      id={id}
      className="row-list"
      style={{ overflow: 'hidden', '--left': `${Math.min(frame.left, FURTHEST_SHIFT)}px` } as CSSProperties}
      role="listbox"
      aria-label={pane.kind === 'lines' ? 'Rows of the file' : 'Rows that match'}
      aria-multiselectable
      aria-activedescendant={chosen && `${pane.kind}-${nameOf(chosen)}`}
      tabIndex={0}
      onFocus={() => {
        // Text that stayed selected in a panel would be copied instead of the rows.
        getSelection()?.removeAllRanges();
        tab.store.setState({ activePane: pane.kind });
      }}
      onMouseDown={(event) => startSelecting(event.nativeEvent, tab, pane)}
      listRef={setList}
      defaultHeight={height}
      overscanCount={frame.rows.length}
      rowComponent={ListRow}
      rowCount={frame.rows.length}
      rowHeight={heightOf}
      rowKey={keyOf}
      rowProps={{
        frame,
        pane,
        selection,
        current,
        bookmarks,
        marksGaps,
        showsMore,
        isMerged,
        coloursLevels,
        root,
        columns,
      }}
    />
  );
}
