import './table.css';
import { ArrowDown, ArrowUp } from 'lucide-react';
import {
  useEffect,
  useRef,
  type FocusEvent,
  type KeyboardEvent,
  type PointerEvent,
  type ReactElement,
} from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import { COLUMN_WIDTHS } from '../../shared/column-widths';
import type { SortSpec } from '../../shared/view-spec';
import { changeColumns, sortBy } from '../actions/table';
import { shownOf, type ShownColumn } from '../state/columns';
import { sortShownBy } from '../state/frame';
import type { Pane } from '../state/pane';
import { nextSort } from '../state/sorting';
import type { Tab } from '../state/tab';
import { ColumnPicker } from './ColumnPicker';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -2, ArrowRight: 2 };

const directionOf = ({ descending }: SortSpec): 'ascending' | 'descending' =>
  descending ? 'descending' : 'ascending';

interface ColumnProps {
  tab: Tab;
  pane: Pane;
  column: ShownColumn;
}

function Resizer({ tab, pane, column: { name, width } }: ColumnProps): ReactElement {
  const { least, most } = COLUMN_WIDTHS;
  const resize = (by: number): void =>
    changeColumns(tab, [name], { width: Math.min(most, Math.max(least, width + by)) });
  const fit = (): void => changeColumns(tab, [name], { width: undefined });
  const drag = ({ currentTarget: grip, pointerId, clientX: start }: PointerEvent<HTMLElement>): void => {
    grip.setPointerCapture(pointerId);
    grip.onpointermove = ({ clientX }) => resize((clientX - start) / pane.viewport!.metrics.charWidth);
    grip.onlostpointercapture = () => (grip.onpointermove = null);
  };
  const step = (event: KeyboardEvent): void => {
    if (event.key === 'Enter') fit();
    else if (event.key in KEY_STEPS) resize(KEY_STEPS[event.key]!);
    else return;
    event.preventDefault();
  };
  return (
    <div
      className="resizer"
      role="separator"
      tabIndex={0}
      title="Drag to resize, or double-click to fit"
      aria-orientation="vertical"
      aria-label={`Width of ${name}`}
      aria-valuenow={Math.round(width)}
      aria-valuemax={most}
      onPointerDown={drag}
      onDoubleClick={fit}
      onKeyDown={step}
    />
  );
}

function ColumnName({ tab, pane, column }: ColumnProps): ReactElement {
  const { name, width, isAmount } = column;
  const asked = useStore(tab.store, ({ filter }) => filter.sort);
  const shown = useStore(pane.store, ({ frame }) => sortShownBy(frame));
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    // A sort may have put this pane in the place of the one that had the focus.
    if (tab.state.clickedColumn === name && document.activeElement === document.body) button.current!.focus();
  }, [tab, name]);
  const reveal = ({ currentTarget: cell, target }: FocusEvent<HTMLElement>): void => {
    const room = pane.viewport?.width;
    if (room && target.matches(':focus-visible'))
      pane.scrollSidewaysTo(
        Math.min(cell.offsetLeft, Math.max(pane.left, cell.offsetLeft + cell.offsetWidth - room)),
      );
  };
  const next = nextSort(asked, column);
  const isSorted = shown?.by === name;
  const isPending = !isSorted && pane.kind === 'matches' && asked?.by === name;
  const Arrow = (isSorted ? shown : isPending ? asked : (next ?? asked))?.descending ? ArrowDown : ArrowUp;
  return (
    <div
      className={['column-name', isAmount && 'is-amount', isPending && 'is-pending']
        .filter(Boolean)
        .join(' ')}
      style={{ width: `${width}ch` }}
      role="columnheader"
      aria-label={showControls(name)}
      aria-sort={isSorted ? directionOf(shown) : 'none'}
      onFocus={reveal}
    >
      <button
        type="button"
        ref={button}
        title={next ? `Sort by ${showControls(name)}, ${directionOf(next)}` : 'Remove the sort'}
        onClick={() => sortBy(tab, pane, column)}
      >
        <span className="clipped">{showControls(name)}</span>
        <Arrow size="1em" />
      </button>
      <Resizer tab={tab} pane={pane} column={column} />
    </div>
  );
}

export function TableHeader({ tab, pane }: { tab: Tab; pane: Pane }): ReactElement {
  const columns = shownOf(useStore(tab.store, (state) => state.columns));
  const left = useStore(pane.store, ({ frame }) => frame.left);
  const hasRows = useStore(pane.store, ({ frame }) => frame.rows.length > 0);
  const isMixed = useStore(
    tab.store,
    (state) => state.columns.length === 0 && state.status.set !== undefined,
  );
  return (
    <div className="table-header">
      <div className="table-corner">
        <ColumnPicker tab={tab} />
      </div>
      {isMixed && hasRows && (
        <p className="hint clipped">
          These lines have no columns. Open a file alone to split its lines at spaces.
        </p>
      )}
      {columns.length > 0 && (
        <div className="row-text" role="table" aria-label="Names of the columns">
          <div className="cells" role="row" style={{ marginLeft: -left }}>
            {columns.map((column) => (
              <ColumnName key={column.name} tab={tab} pane={pane} column={column} />
            ))}
          </div>
        </div>
      )}
    </div>
  );
}
