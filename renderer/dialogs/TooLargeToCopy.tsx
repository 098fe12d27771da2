import type { ReactElement } from 'react';
import { formatBytes } from '../../shared/format';
import { MAX_COPY_BYTES } from '../../shared/limits';
import { saveSelection } from '../actions/saving';
import type { Tab } from '../state/tab';
import { Form } from '../ui/Form';
import { Modal } from '../ui/Modal';

export function TooLargeToCopy({ tab }: { tab: Tab }): ReactElement {
  return (
    <Modal title="Too large to copy">
      <Form action="Save as a file…" onSubmit={() => saveSelection(tab)}>
        <p role="alert">
          The selection is larger than {formatBytes(MAX_COPY_BYTES)}, which is too much for the clipboard. You
          can save it instead.
        </p>
      </Form>
    </Modal>
  );
}
