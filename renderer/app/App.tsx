import './app.css';
import type { ReactElement } from 'react';
import { GoToLine } from '../dialogs/GoToLine';
import { Problem } from '../status/Notices';
import { TabStrip } from '../tabs/TabStrip';
import { TabView } from '../tabs/TabView';
import { Welcome } from '../welcome/Welcome';
import { DropZone } from './DropZone';
import { useApp } from './store';

export function App(): ReactElement {
  const isConnected = useApp((state) => state.workspace !== undefined);
  const active = useApp((state) => state.active);
  const dialog = useApp((state) => state.dialog);
  return (
    <DropZone>
      {active && <TabStrip />}
      {!active && <Problem />}
      {active ? <TabView key={active.id} tab={active} /> : isConnected && <Welcome />}
      {dialog === 'goToLine' && active && <GoToLine tab={active} />}
    </DropZone>
  );
}
