import './table.css';
import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import { COLUMN_WIDTHS } from '../../shared/settings';
import { changeColumns } from '../actions/table';
import { shownOf, type ShownColumn } from '../state/columns';
import type { Pane } from '../state/pane';
import type { Tab } from '../state/tab';
import { ColumnPicker } from './ColumnPicker';

const KEY_STEPS: Record<string, number> = { ArrowLeft: -2, ArrowRight: 2 };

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
  return (
    <div
      className={column.isAmount ? 'column-name is-amount' : 'column-name'}
      style={{ width: `${column.width}ch` }}
    >
      <span className="clipped">{showControls(column.name)}</span>
      <Resizer tab={tab} pane={pane} column={column} />
    </div>
  );
}

export function TableHeader({ tab, pane }: { tab: Tab; pane: Pane }): ReactElement {
  const columns = shownOf(useStore(tab.store, (state) => state.columns));
  const left = useStore(pane.store, ({ frame }) => frame.left);
  return (
    <div className="table-header">
      <div className="table-corner">
        <ColumnPicker tab={tab} />
      </div>
      <div
        className="row-text"
        role={columns.length > 0 ? 'table' : undefined}
        aria-label={columns.length > 0 ? 'Names of the columns' : undefined}
      >
        <div className="cells" role={columns.length > 0 ? 'row' : undefined} style={{ marginLeft: -left }}>
          {columns.map((column) => (
            <ColumnName key={column.name} tab={tab} pane={pane} column={column} />
          ))}
        </div>
      </div>
    </div>
  );
}
