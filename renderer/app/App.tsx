import './app.css';
import { createElement, type ReactElement } from 'react';
import { useApp } from '../hooks/stores';
import { Alerts } from '../status/Notices';
import { TabStrip } from '../tabs/TabStrip';
import { Toolbar } from '../toolbar/Toolbar';
import { Welcome } from '../welcome/Welcome';
import { DropZone } from './DropZone';
import { TabView } from './TabView';
import { useLater } from './use-later';

export function App(): ReactElement {
  const hasStarted = useApp((state) => state.workspace?.isStarting === false);
  const active = useApp((state) => state.active);
  const later = useLater();
  return (
    <DropZone>
      {active && (
        <TabStrip active={active}>
          <Toolbar tab={active} />
        </TabStrip>
      )}
      {!active && <Alerts />}
      {active ? <TabView tab={active} /> : hasStarted && <Welcome />}
      {later && createElement(later.Dialogs)}
    </DropZone>
  );
}
