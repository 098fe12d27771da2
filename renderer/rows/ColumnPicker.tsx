import { Columns3 } from 'lucide-react';
import { Popover } from 'radix-ui';
import { useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import { changeColumns } from '../actions/table';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

/** "All" and "None" act on the columns that the search has left. */
function Choices({ tab }: { tab: Tab }): ReactElement {
  const columns = useStore(tab.store, (state) => state.columns);
  const [typed, setTyped] = useState('');
  const found = columns.filter(({ name }) => name.toLowerCase().includes(typed.trim().toLowerCase()));
  const show = (names: string[], isShown: boolean): void => changeColumns(tab, names, { isHidden: !isShown });
  return (
    <>
      <input
        className="field"
        type="search"
        aria-label="Search the columns"
        placeholder="Search the columns"
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      <div className="inline">
        <span className="hint figures spacer">
          {columns.filter(({ isHidden }) => !isHidden).length} of {columns.length} shown
        </span>
        {[true, false].map((isShown) => (
          <button
            key={String(isShown)}
            type="button"
            className="button small"
            onClick={() =>
              show(
                found.map(({ name }) => name),
                isShown,
              )
            }
          >
            {isShown ? 'All' : 'None'}
          </button>
        ))}
      </div>
      <ul>
        {found.map(({ name, isHidden }) => (
          <li key={name}>
            <label className="item">
              <input
                type="checkbox"
                checked={!isHidden}
                onChange={(event) => show([name], event.target.checked)}
              />
              <span className="clipped">{showControls(name)}</span>
            </label>
          </li>
        ))}
        {found.length === 0 && <li className="menu-label">No column has that name.</li>}
      </ul>
    </>
  );
}

export function ColumnPicker({ tab }: { tab: Tab }): ReactElement {
  const hidesSome = useStore(tab.store, ({ columns }) => columns.some(({ isHidden }) => isHidden));
  return (
    <Popover.Root>
      <Popover.Trigger asChild>
        <IconButton icon={Columns3} label="Columns" className={hidesSome ? 'is-on' : ''} />
      </Popover.Trigger>
      <Popover.Portal>
        <Popover.Content
          className="popover column-picker"
          aria-label="Columns"
          align="start"
          sideOffset={6}
          collisionPadding={8}
        >
          <Choices tab={tab} />
        </Popover.Content>
      </Popover.Portal>
    </Popover.Root>
  );
}
