import { Columns2, FileText, Folder, Hourglass, X, type LucideIcon } from 'lucide-react';
import { ContextMenu } from 'radix-ui';
import { memo, type ReactElement } from 'react';
import { useShallow } from 'zustand/shallow';
import { showControls } from '../../shared/placeholders';
import { WAITING, type WorkspaceStatus } from '../../shared/status';
import { showBeside } from '../actions/split';
import { CommandItem } from '../commands/CommandItem';
import { useApp } from '../hooks/stores';
import { ask } from '../state/bridge';
import { showToast } from '../state/messages';
import { appStore, listedIdOf, listedTabs } from '../state/store';

const KEPT_END = 7;

function keepInView(element: HTMLElement | null): (() => void) | undefined {
  if (!element) return undefined;
  const observer = new ResizeObserver(() => element.scrollIntoView({ inline: 'nearest', block: 'nearest' }));
  observer.observe(element.parentElement!);
  return () => observer.disconnect();
}

function focusRows(event: Event): void {
  event.preventDefault();
  appStore.getState().active?.pane.element?.focus();
}

/** Names often differ only near their ends, so it is the middle that gives way. */
function Title({ text }: { text: string }): ReactElement {
  const characters = [...showControls(text)];
  const cut = Math.max(0, characters.length - KEPT_END);
  return (
    <span className="tab-title">
      <span className="clipped">{characters.slice(0, cut).join('')}</span>
      {characters.slice(cut).join('')}
    </span>
  );
}

/** With its second view, if it has one. */
function close(listedId: number): void {
  const workspace = appStore.getState().workspace!;
  for (const { id } of workspace.tabs.toReversed())
    if (listedIdOf(workspace, id) === listedId) void ask('closeTab', { tabId: id });
}

function Items({ tabId }: { tabId: number }): ReactElement {
  const workspace = useApp((state) => state.workspace)!;
  const activeId = listedIdOf(workspace, workspace.activeId!);
  const others = listedTabs(workspace).filter(({ id }) => id !== tabId);
  const item = (label: string, act: () => unknown, isOffered = true): ReactElement | false =>
    isOffered && (
      <ContextMenu.Item className="item" onSelect={() => void act()}>
        {label}
      </ContextMenu.Item>
    );
  return (
    <>
      {item('Split', () => showBeside(tabId))}
      {item('Show Beside the Current Tab', () => showBeside(activeId, tabId), tabId !== activeId)}
      {item(
        'Join with the Current Tab',
        () => ask('joinTabs', { tabIds: [activeId, tabId] }),
        tabId !== activeId,
      )}
      {others.length > 0 && <CommandItem as={ContextMenu.Item} command="joinTabs" />}
      <ContextMenu.Separator />
      {item('Copy the Path', () => ask('copyPath', { tabId }).then(() => showToast('Copied the path')))}
      <ContextMenu.Separator />
      {item('Close', () => close(tabId))}
      {item('Close the Other Tabs', () => others.forEach(({ id }) => close(id)), others.length > 0)}
    </>
  );
}

interface Look {
  title: string;
  location: string;
  isWaiting: boolean;
  isSelected: boolean;
  Icon: LucideIcon;
}

function lookOf(workspace: WorkspaceStatus, tabId: number): Look | undefined {
  const { tabs, activeId, split } = workspace;
  const status = tabs.find(({ id }) => id === tabId);
  if (!status) return undefined;
  const { title, location, isWaiting, set } = status;
  const Icon = tabId === split?.leftId || tabId === split?.rightId ? Columns2 : set ? Folder : FileText;
  return { title, location, isWaiting, isSelected: tabId === listedIdOf(workspace, activeId!), Icon };
}

export const TabButton = memo(function TabButton({ tabId }: { tabId: number }): ReactElement | undefined {
  const look = useApp(useShallow(({ workspace }) => lookOf(workspace!, tabId)));
  if (!look) return undefined;
  const { title, location, isWaiting, isSelected, Icon } = look;
  return (
    <ContextMenu.Root modal={false}>
      <ContextMenu.Trigger asChild>
        <button
          type="button"
          className="tab"
          role="tab"
          aria-label={showControls(isWaiting ? `Waiting ${title}` : title)}
          aria-selected={isSelected}
          title={isWaiting ? `${location}\n${WAITING}` : location}
          ref={isSelected ? keepInView : undefined}
          onClick={() => void ask('activateTab', { tabId })}
          onAuxClick={(event) => event.button === 1 && close(tabId)}
          onKeyDown={(event) => event.key === 'Delete' && close(tabId)}
        >
          {isWaiting ? (
            <Hourglass className="tab-waiting" size={14} strokeWidth={1.75} role="img" aria-label="Waiting" />
          ) : (
            <Icon size={14} strokeWidth={1.75} />
          )}
          <Title text={title} />
          {/* A tab may contain no other control. The keyboard has Delete and the Close Tab command. */}
          <span
            className="tab-close"
            aria-hidden
            title="Close"
            onClick={(event) => {
              event.stopPropagation();
              close(tabId);
            }}
          >
            <X size={13} />
          </span>
        </button>
      </ContextMenu.Trigger>
      <ContextMenu.Portal>
        <ContextMenu.Content className="popover menu" collisionPadding={8} onCloseAutoFocus={focusRows}>
          <Items tabId={tabId} />
        </ContextMenu.Content>
      </ContextMenu.Portal>
    </ContextMenu.Root>
  );
});
