import './split.css';
import { Link2, X } from 'lucide-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import { showBeside } from '../actions/split';
import { CommandSwitch } from '../commands/CommandSwitch';
import { useApp } from '../hooks/stores';
import { ask } from '../state/bridge';
import { listedTabs } from '../state/store';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

let stepsThroughList = false;

/** Each choice makes a new side with a new list, in which the arrows have to go on. */
function takeFocusBack(list: HTMLElement | null): void {
  if (!list || !stepsThroughList) return;
  stepsThroughList = false;
  list.focus();
}

/** Above one side of a split. The right one chooses what it shows, and whether it keeps in step. */
export function SideHeader({ tab, other }: { tab: Tab; other: Tab }): ReactElement {
  const title = useStore(tab.store, ({ status }) => status.title);
  const workspace = useApp((state) => state.workspace)!;
  const { rightId, isOneDocument, isInStep = false } = workspace.split ?? {};
  const close = (
    <IconButton
      icon={X}
      label={`Close the ${tab.id === rightId ? 'right' : 'left'} side`}
      onClick={() => void ask('unsplit', { tabId: other.id })}
    />
  );
  if (tab.id !== rightId)
    return (
      <div className="panel-header side-header">
        <h2 className="clipped spacer">{showControls(title)}</h2>
        {close}
      </div>
    );
  return (
    <div className="panel-header side-header">
      <select
        ref={takeFocusBack}
        className="clipped"
        aria-label="Shown on the right"
        value={isOneDocument ? other.id : tab.id}
        onKeyDown={({ key }) => (stepsThroughList = key.startsWith('Arrow'))}
        onPointerDown={() => (stepsThroughList = false)}
        onChange={({ target }) => void showBeside(other.id, Number(target.value))}
      >
        {listedTabs(workspace).map((each) => (
          <option key={each.id} value={each.id}>
            {showControls(each.title)}
          </option>
        ))}
      </select>
      <span className="spacer" />
      <CommandSwitch
        command="toggleInStep"
        icon={Link2}
        label="In step"
        hint="Keep both sides at the same time"
        isOn={isInStep}
      />
      {close}
    </div>
  );
}
