import { ContextMenu } from 'radix-ui';
import type { ReactElement } from 'react';
import type { CommandId } from '../../shared/commands';
import { CommandItem } from '../commands/CommandItem';
import { selectedText } from '../tabs/selected-text';
import type { Tab } from '../tabs/tab';

const ON_TEXT: CommandId[] = ['keepSelection', 'dropSelection', 'highlight'];
const ON_LINES: CommandId[] = ['copy', 'copyWithNumbers', 'saveSelection', 'toggleBookmark'];

const items = (commands: CommandId[]): ReactElement[] =>
  commands.map((command) => <CommandItem key={command} as={ContextMenu.Item} command={command} />);

function Items({ tab }: { tab: Tab }): ReactElement {
  return (
    <>
      {selectedText(tab) && (
        <>
          {items(ON_TEXT)}
          <ContextMenu.Separator />
        </>
      )}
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
