import './app.css';
import type { ReactElement } from 'react';
import { showControls } from '../../shared/placeholders';
import { Dialogs } from '../dialogs/Dialogs';
import { useApp, useMessages } from '../hooks/stores';
import { Alerts } from '../status/Notices';
import { TabStrip } from '../tabs/TabStrip';
import { Welcome } from '../welcome/Welcome';
import { DropZone } from './DropZone';
import { TabView } from './TabView';

export function App(): ReactElement {
  const isConnected = useApp((state) => state.workspace !== undefined);
  const active = useApp((state) => state.active);
  const toast = useMessages((state) => state.toast);
  return (
    <DropZone>
      {active && <TabStrip active={active} />}
      {!active && <Alerts />}
      {active ? <TabView key={active.id} tab={active} /> : isConnected && <Welcome />}
      <Dialogs />
      <div className="toasts" aria-live="polite">
        {toast && <p className="popover clipped">{showControls(toast)}</p>}
      </div>
    </DropZone>
  );
}
