import './dialogs.css';
import { createElement, type ReactNode } from 'react';
import { useApp } from '../hooks/stores';
import { showDialog, type DialogName } from '../state/store';
import type { Tab } from '../state/tab';
import { CloseDialog } from '../ui/close-dialog';
import { FieldsDialog } from './FieldsDialog';
import { FilterOptionsDialog } from './FilterOptionsDialog';
import { GoToLine } from './GoToLine';
import { HelpSheet } from './HelpSheet';
import { Palette } from './Palette';
import { ReadOptionsDialog } from './ReadOptionsDialog';
import { RememberedDialog } from './RememberedDialog';
import { SavedFiltersDialog } from './SavedFiltersDialog';
import { SaveDialog } from './SaveDialog';
import { ShareDialog } from './ShareDialog';
import { TimeOptionsDialog } from './TimeOptionsDialog';
import { TooLargeToCopy } from './TooLargeToCopy';
import { WordPicker } from './WordPicker';

/** Those of commands that stand alone are also shown with no tab. */
const DIALOGS: Record<DialogName, (props: { tab: Tab }) => ReactNode> = {
  goToLine: GoToLine,
  save: SaveDialog,
  readOptions: ReadOptionsDialog,
  timeOptions: TimeOptionsDialog,
  filterOptions: FilterOptionsDialog,
  savedFilters: SavedFiltersDialog,
  share: ShareDialog,
  keepSelection: ({ tab }) => <WordPicker tab={tab} command="keepSelection" />,
  dropSelection: ({ tab }) => <WordPicker tab={tab} command="dropSelection" />,
  highlight: ({ tab }) => <WordPicker tab={tab} command="highlight" />,
  tooLargeToCopy: TooLargeToCopy,
  fieldOptions: FieldsDialog,
  remembered: RememberedDialog,
  palette: Palette,
  help: HelpSheet,
};

const close = (): void => showDialog(undefined);

export function Dialogs(): ReactNode {
  const name = useApp((state) => state.dialog);
  const tab = useApp((state) => state.active);
  return name && <CloseDialog value={close}>{createElement(DIALOGS[name], { tab: tab! })}</CloseDialog>;
}
