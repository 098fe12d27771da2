import { DropdownMenu } from 'radix-ui';
import type { ReactElement, ReactNode } from 'react';

interface Props {
  trigger: ReactElement;
  /** Where the focus goes afterwards, if not back to the trigger. */
  onClosed?: () => void;
  children: ReactNode;
}

export function Menu({ trigger, onClosed, children }: Props): ReactElement {
  const closed = (event: Event): void => {
    event.preventDefault();
    if (document.activeElement === document.body) onClosed?.();
  };
  return (
    // A modal menu would add a style element, which the content security policy forbids.
    <DropdownMenu.Root modal={false}>
      <DropdownMenu.Trigger asChild>{trigger}</DropdownMenu.Trigger>
      <DropdownMenu.Portal>
        <DropdownMenu.Content
          className="popover menu"
          align="end"
          sideOffset={6}
          collisionPadding={8}
          onCloseAutoFocus={onClosed && closed}
        >
          {children}
        </DropdownMenu.Content>
      </DropdownMenu.Portal>
    </DropdownMenu.Root>
  );
}
