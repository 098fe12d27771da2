import './table.css';
import { Check, Columns3 } from 'lucide-react';
import { DropdownMenu } from 'radix-ui';
import type { KeyboardEvent, PointerEvent, ReactElement } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import { changeColumn } from '../actions/table';
import { CommandItem } from '../commands/CommandItem';
import { NARROWEST, shownOf, type Column } from '../state/columns';
import type { Pane } from '../state/pane';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';
import { Menu } from '../ui/Menu';

const WIDEST = 500;
const KEY_STEPS: Record<string, number> = { ArrowLeft: -2, ArrowRight: 2 };

function Resizer({
  tab,
  pane,
  column: { name, width },
}: {
  tab: Tab;
  pane: Pane;
  column: Column;
}): ReactElement {
  const resize = (by: number): void =>
    changeColumn(tab, name, { width: Math.min(WIDEST, Math.max(NARROWEST, width + by)) });
  const drag = ({ currentTarget: grip, pointerId, clientX: start }: PointerEvent<HTMLElement>): void => {
    grip.setPointerCapture(pointerId);
    grip.onpointermove = ({ clientX }) => resize((clientX - start) / pane.viewport!.metrics.charWidth);
    grip.onlostpointercapture = () => (grip.onpointermove = null);
  };
  const step = (event: KeyboardEvent): void => {
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    resize(KEY_STEPS[event.key]!);
  };
  return (
    <div
      className="resizer"
      role="separator"
      tabIndex={0}
      aria-orientation="vertical"
      aria-label={`Width of ${name}`}
      aria-valuenow={Math.round(width)}
      aria-valuemax={WIDEST}
      onPointerDown={drag}
      onKeyDown={step}
    />
  );
}

export function TableHeader({ tab, pane }: { tab: Tab; pane: Pane }): ReactElement {
  const columns = useStore(tab.store, (state) => state.columns);
  const left = useStore(pane.store, ({ frame }) => frame.left);
  return (
    <div className="table-header">
      <div className="table-corner">
        <Menu trigger={<IconButton icon={Columns3} label="Columns" />}>
          {columns.map(({ name, isHidden }) => (
            <DropdownMenu.CheckboxItem
              key={name}
              className="item"
              checked={!isHidden}
              onSelect={(event) => event.preventDefault()}
              onCheckedChange={(isShown) => changeColumn(tab, name, { isHidden: !isShown })}
            >
              <span className="clipped">{showControls(name)}</span>
              <DropdownMenu.ItemIndicator className="trailing">
                <Check size={14} />
              </DropdownMenu.ItemIndicator>
            </DropdownMenu.CheckboxItem>
          ))}
          <DropdownMenu.Separator />
          <CommandItem as={DropdownMenu.Item} command="fieldOptions" />
        </Menu>
      </div>
      <div className="row-text">
        <div className="cells" style={{ marginLeft: -left }}>
          {shownOf(columns).map((column) => (
            <div key={column.name} className="column-name" style={{ width: `${column.width}ch` }}>
              <span className="clipped" title={column.name}>
                {showControls(column.name)}
              </span>
              <Resizer tab={tab} pane={pane} column={column} />
            </div>
          ))}
        </div>
      </div>
    </div>
  );
}
