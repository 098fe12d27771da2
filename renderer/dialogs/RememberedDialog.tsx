import { useEffect, useState, type ReactElement } from 'react';
import { formatBytes } from '../../shared/format';
import type { AnswerTo } from '../../shared/ipc';
import { REMEMBERED_FROM_BYTES } from '../../shared/limits';
import { titleOf } from '../commands/shortcuts';
import { useApp, useSettings } from '../hooks/stores';
import { ask } from '../state/bridge';
import { isWhole } from '../state/remembered';
import { toggle } from '../state/settings';
import { showDialog } from '../state/store';
import type { Tab } from '../state/tab';
import { Choice } from '../ui/Form';
import { Modal } from '../ui/Modal';

export function RememberedDialog({ tab }: { tab?: Tab }): ReactElement {
  const remembers = useSettings((settings) => settings.remembers);
  const remembered = useApp(({ workspace }) => workspace?.tabs.find(({ id }) => id === tab?.id)?.remembered);
  const [use, setUse] = useState<AnswerTo<'cacheUse'>>();
  const measure = (): void => void ask('cacheUse', {}).then(setUse);
  useEffect(measure, [remembered?.isBuilding]);
  const remember = (): void => {
    showDialog(undefined);
    void ask('remember', { tabId: tab!.id });
  };
  return (
    <Modal title={titleOf('remembered')} width={440}>
      <div className="form">
        <p>
          A remembered file opens at once, and a search for a rare word or an id reads almost none of it. Its
          index takes 3% of its size, and reveals something of its content.
        </p>
        <Choice data-first checked={remembers} onChange={() => toggle('remembers')}>
          Use them, and build them for files of {formatBytes(REMEMBERED_FROM_BYTES)} or more
        </Choice>
        {remembered?.problem && <p role="alert">This index could not be finished: {remembered.problem}.</p>}
        <footer className="inline">
          <p className="hint spacer figures">
            {use && `${formatBytes(use.bytes)} of ${formatBytes(use.capBytes)} used`}
          </p>
          <button
            type="button"
            className="button"
            disabled={!use?.bytes}
            onClick={() => void ask('clearCache', {}).then(measure)}
          >
            Clear all
          </button>
          {tab && (
            <button
              type="button"
              className="button primary"
              disabled={!remembers || (remembered && (remembered.isBuilding || isWhole(remembered)))}
              onClick={remember}
            >
              Remember this file
            </button>
          )}
        </footer>
      </div>
    </Modal>
  );
}
