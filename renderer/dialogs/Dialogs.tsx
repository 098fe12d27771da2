import type { ReactNode } from 'react';
import { useApp, type DialogName } from '../app/store';
import type { Tab } from '../tabs/tab';
import { GoToLine } from './GoToLine';
import { ReadOptionsDialog } from './ReadOptionsDialog';
import { SaveDialog } from './SaveDialog';

/** Those of commands that stand alone are also shown with no tab. */
const DIALOGS: Record<DialogName, (props: { tab: Tab }) => ReactNode> = {
  goToLine: GoToLine,
  save: SaveDialog,
  readOptions: ReadOptionsDialog,
};

export function Dialogs(): ReactNode {
  const name = useApp((state) => state.dialog);
  const tab = useApp((state) => state.active);
  const Dialog = name && DIALOGS[name];
  return Dialog && <Dialog tab={tab!} />;
}
