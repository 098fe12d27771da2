import { useLayoutEffect, useMemo, useRef, useState, type CSSProperties, type ReactElement } from 'react';
import { List, type ListImperativeAPI, type RowComponentProps } from 'react-window';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/shallow';
import { formatCount, plural } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { isSameLine, type LineRef } from '../../shared/rows';
import { shownOf, type ShownColumn } from '../state/columns';
import { followsGap, rowAtHand, type Frame } from '../state/frame';
import type { Pane } from '../state/pane';
import { selectionIn, type Selection } from '../state/selection';
import type { Tab } from '../state/tab';
import { Cells } from './Cells';
import { colourOfMark } from './colours';
import { hiddenMarkOf, pinnedTimeOf } from './edges';
import { startSelecting } from './pointer';
import { Gutter, RowView } from './RowView';
import { LEVELS } from '../../shared/time/levels';
import type { Zone } from '../../shared/time/zone';
import { useSettings } from '../hooks/stores';

/** Short rows are long out of sight by here, and CSS lengths do not go much further. */
const FURTHEST_SHIFT = 1_000_000;

interface RowProps {
  frame: Frame;
  pane: Pane;
  selection?: Selection;
  current?: LineRef;
  /** The current row, if these are the rows that keys act on. */
  atHand?: LineRef;
  /** The notes, by `nameOf` their lines. */
  bookmarks: Record<string, string>;
  /** Of the list, which its rows' ids start with. */
  id: string;
  clock?: Zone;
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
  atHand,
  bookmarks,
  id,
  clock,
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
  const note = bookmarks[nameOf(ref)];
  const { viewport } = pane;
  const beyond = viewport && hiddenMarkOf(laid, frame.left, viewport, showsMore && !isContext, columns);
  const time =
    viewport &&
    clock &&
    frame.left > 0 &&
    pinnedTimeOf(
      laid,
      frame.left,
      viewport,
      clock,
      frame.rows.some(({ row }) => (row.entry?.time ?? 0) % 1000 >= 1),
    );
  const classes = [
    'row',
    isSameLine(ref, current) ? 'is-current' : isSameLine(ref, atHand) && 'is-at-hand',
    isContext && 'is-context',
    frame.first + index >= (frame.sorted?.rows ?? Infinity) && 'is-unsorted',
    columns && !laid.row.fields && 'has-no-fields',
    note !== undefined && 'is-bookmarked',
    note && !columns && 'has-note',
    filePlace !== undefined && 'has-file-colour',
    marksGaps && followsGap(frame, index, isMerged) && 'follows-gap',
  ];
  return (
    <div
      id={`${id}-${nameOf(ref)}`}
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
      {time && <span className="row-time" data-text={time} />}
      {note && <span className="row-note" data-text={showControls(note)} title={note} />}
      {beyond && (
        <span
          className="row-beyond"
          data-side={beyond}
          data-term={laid.row.marks.some((mark) => colourOfMark(mark) === 'found') ? 'found' : undefined}
          title="A match lies beyond this edge. Click to show it."
        />
      )}
      {more > 0 && (
        <span
          className="row-more figures"
          data-text={`${formatCount(more)} more`}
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
    useShallow(({ status }) =>
      Object.fromEntries(status.bookmarks.map(({ ref, note = '' }) => [nameOf(ref), note])),
    ),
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

  const clock = useStore(tab.store, ({ status }) => status.time?.clock);
  const isActive = useStore(tab.store, () => tab.pane === pane);
  const atHand = rowAtHand(frame, current)?.row.ref;
  return (
    <List
      id={id}
      className="row-list"
      style={{ overflow: 'hidden', '--left': `${Math.min(frame.left, FURTHEST_SHIFT)}px` } as CSSProperties}
      role="listbox"
      aria-label={pane.kind === 'lines' ? 'Rows of the file' : 'Rows that match'}
      aria-multiselectable
      aria-activedescendant={atHand && `${id}-${nameOf(atHand)}`}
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
        atHand: isActive ? atHand : undefined,
        id,
        clock,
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
