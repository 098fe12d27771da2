import { X } from 'lucide-react';
import { Dialog } from 'radix-ui';
import { useContext, useState, type CSSProperties, type ReactElement, type ReactNode } from 'react';
import { CloseDialog } from './close-dialog';
import { IconButton } from './IconButton';

interface Props {
  title: string;
  width?: number;
  /** Called once the focus and the selection are back where they were. */
  onClosed?: () => void;
  children: ReactNode;
}

export function Modal({ title, width = 400, onClosed, children }: Props): ReactElement {
  const close = useContext(CloseDialog);
  const [opener] = useState(() => document.activeElement as HTMLElement | null);
  const [selected] = useState(() =>
    getSelection()?.isCollapsed ? undefined : getSelection()?.getRangeAt(0).cloneRange(),
  );
  const restoreFocus = (event: Event): void => {
    event.preventDefault();
    // A command run from the dialog may have put the focus somewhere on purpose.
    if (document.activeElement === document.body) {
      opener?.focus();
      if (selected)
        getSelection()?.setBaseAndExtent(
          selected.startContainer,
          selected.startOffset,
          selected.endContainer,
          selected.endOffset,
        );
    }
    onClosed?.();
  };
  return (
    <Dialog.Root open onOpenChange={close}>
      <div className="backdrop" />
      <Dialog.Content
        className="dialog"
        style={{ '--dialog-width': `${width}px` } as CSSProperties}
        aria-describedby={undefined}
        onOpenAutoFocus={(event) => {
          const first = (event.target as HTMLElement).querySelector<HTMLElement>('[data-first]');
          if (first) event.preventDefault();
          first?.focus();
        }}
        onCloseAutoFocus={restoreFocus}
      >
        <header>
          <Dialog.Title>{title}</Dialog.Title>
          <Dialog.Close asChild>
            <IconButton icon={X} label="Close" />
          </Dialog.Close>
        </header>
        {children}
      </Dialog.Content>
    </Dialog.Root>
  );
}
