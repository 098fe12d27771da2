import { useLayoutEffect, useRef, useState, type CSSProperties, type ReactElement } from 'react';
import { List, type ListImperativeAPI, type RowComponentProps } from 'react-window';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/shallow';
import type { Column } from '../state/columns';
import type { Frame, Pane } from '../state/pane';
import { selectionIn, type Selection } from '../state/selection';
import type { Tab } from '../state/tab';
import { Cells } from './Cells';
import { startSelecting } from './pointer';
import { Gutter, RowView } from './RowView';

/** Short rows are long out of sight by here, and CSS lengths do not go much further. */
const FURTHEST_SHIFT = 1_000_000;

interface RowProps {
  frame: Frame;
  pane: Pane;
  selection?: Selection;
  current?: number;
  bookmarks: number[];
  marksGaps: boolean;
  root?: string;
  /** Set in the table view. */
  columns?: Column[];
}

const heightOf = (index: number, { frame }: RowProps): number => frame.rows[index]?.height ?? 0;
const keyOf = (index: number, { frame }: RowProps): number => frame.rows[index]?.row.position ?? -index - 1;

function ListRow({
  index,
  style,
  frame,
  pane,
  selection,
  current,
  bookmarks,
  marksGaps,
  root,
  columns,
}: RowComponentProps<RowProps>): ReactElement | null {
  const laid = frame.rows[index];
  if (!laid) return null;
  const { position, line, isContext } = laid.row;
  const selected = selectionIn(selection, position);
  const previous = frame.rows[index - 1]?.row ?? frame.previous;
  const classes = [
    'row',
    position === current && 'is-current',
    isContext && 'is-context',
    bookmarks.includes(position) && 'is-bookmarked',
    marksGaps &&
      previous &&
      (previous.position + 1 !== position || previous.file !== laid.row.file) &&
      'follows-gap',
  ];
  return (
    <div
      id={`${pane.kind}-${position}`}
      className={classes.filter(Boolean).join(' ')}
      style={style}
      role="option"
      aria-selected={selected === 'row'}
      aria-posinset={frame.first + index + 1}
      aria-setsize={-1}
      data-line={line}
      data-index={index}
    >
      <Gutter row={laid.row} root={root} />
      {columns ? (
        <Cells row={laid.row} columns={columns} />
      ) : (
        <RowView
          laid={laid}
          selectedFrom={typeof selected === 'object' ? selected.start : 0}
          selectedTo={typeof selected === 'object' ? selected.end : 0}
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
    useShallow(({ status }) => status.bookmarks),
  );
  const marksGaps = useStore(tab.store, ({ filter }) => filter.before + filter.after > 0);
  const root = useStore(tab.store, ({ status }) => status.set?.root);
  const columns = useStore(tab.store, (state) => state.records && state.columns);
  const [list, setList] = useState<ListImperativeAPI | null>(null);
  useLayoutEffect(() => pane.attach(list?.element ?? undefined), [pane, list]);
  const offset = useRef(0);
  useLayoutEffect(() => {
    // Scrolling forces a layout, which a new filter's rows can do without.
    if (frame.offset > 0 || offset.current > 0) list?.element?.scrollTo(0, frame.offset);
    offset.current = frame.offset;
  }, [list, frame, height]);

  const showsCurrent = frame.rows.some(({ row }) => row.position === current);
  return (
    <List
      id={id}
      className="row-list"
      style={{ overflow: 'hidden', '--left': `${Math.min(frame.left, FURTHEST_SHIFT)}px` } as CSSProperties}
      role="listbox"
      aria-label={pane.kind === 'lines' ? 'Rows of the file' : 'Rows that match'}
      aria-multiselectable
      aria-activedescendant={showsCurrent ? `${pane.kind}-${current}` : undefined}
      tabIndex={0}
      onFocus={() => tab.store.setState({ activePane: pane.kind })}
      onMouseDown={(event) => startSelecting(event.nativeEvent, tab, pane)}
      listRef={setList}
      defaultHeight={height}
      overscanCount={frame.rows.length}
      rowComponent={ListRow}
      rowCount={frame.rows.length}
      rowHeight={heightOf}
      rowKey={keyOf}
      rowProps={{ frame, pane, selection, current, bookmarks, marksGaps, root, columns }}
    />
  );
}
