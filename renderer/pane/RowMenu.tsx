import { ContextMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import type { CommandId } from '../../shared/commands';
import { showControls } from '../../shared/placeholders';
import { selectedText } from '../actions/selected-text';
import { filterByValue } from '../actions/table';
import { CommandItem } from '../commands/CommandItem';
import { laidRowOf } from '../state/frame';
import type { Tab } from '../state/tab';

const ON_TEXT: CommandId[] = ['keepSelection', 'dropSelection', 'highlight'];
const ON_TEMPLATE: CommandId[] = ['keepTemplate', 'hideTemplate'];
const ON_LINES: CommandId[] = ['copy', 'copyWithNumbers', 'saveSelection', 'share'];
const ON_BOOKMARK: CommandId[] = ['toggleBookmark', 'editNote'];

const items = (commands: CommandId[]): ReactElement[] =>
  commands.map((command) => <CommandItem key={command} as={ContextMenu.Item} command={command} />);

const SHOWN_FIELDS = 6;

/** The cell under the pointer. From the keyboard, the first cells of the chosen row. */
function CellItems({ tab }: { tab: Tab }): ReactElement[] {
  const { cell, current } = tab.state;
  const fields = laidRowOf(tab.pane.frame, current)?.row.fields ?? [];
  return (cell && fields.includes(cell) ? [cell] : fields.slice(0, SHOWN_FIELDS)).flatMap((field) => [
    ...(['', '-'] as const).map((sign) => (
      <ContextMenu.Item
        key={sign + field.name}
        className="item"
        onSelect={() => filterByValue(tab, field.name, field, sign)}
      >
        <span className="clipped">
          {sign ? 'Drop' : 'Keep'}{' '}
          <code>{showControls(`${field.name} = ${field.shown ?? field.value}`)}</code>
        </span>
      </ContextMenu.Item>
    )),
    <ContextMenu.Separator key={`after ${field.name}`} />,
  ]);
}

function Items({ tab }: { tab: Tab }): ReactElement {
  return (
    <>
      <CellItems tab={tab} />
      {selectedText(tab) && (
        <>
          {items(ON_TEXT)}
          <ContextMenu.Separator />
        </>
      )}
      {items(ON_TEMPLATE)}
      <ContextMenu.Separator />
      {items(ON_BOOKMARK)}
      <ContextMenu.Separator />
      {items(ON_LINES)}
    </>
  );
}

export function RowMenu({ tab, children }: { tab: Tab; children: ReactElement }): ReactElement {
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>{children}</ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="popover menu" collisionPadding={8}>
          <Items tab={tab} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
}
