import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import type { Notice } from '../../shared/status';
import { useMessages } from '../hooks/stores';
import { messageStore, showProblem } from '../state/messages';
import { showDialog, type DialogName } from '../state/store';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

interface BannerProps {
  /** A warning that comes first, in bold, where a long message cannot push it out of sight. */
  lead?: string;
  message: string;
  isError: boolean;
  isCalm?: boolean;
  onDismiss: () => void;
  children?: ReactNode;
}

function Banner({ lead, message, isError, isCalm, onDismiss, children }: BannerProps): ReactElement {
  const Icon = isError ? CircleAlert : lead ? TriangleAlert : Info;
  return (
    <div className={isError ? 'banner is-error' : isCalm ? 'banner is-calm' : 'banner'} role="alert">
      <Icon size={15} />
      <p>
        {lead && <strong>{showControls(lead)} </strong>}
        {showControls(message)}
      </p>
      {children}
      <IconButton icon={X} label="Dismiss" onClick={onDismiss} />
    </div>
  );
}

/** What belongs to no one document: the last thing that went wrong, and a save or copy that fell short. */
export function Alerts(): ReactElement {
  const problem = useMessages((state) => state.problem);
  const shortfall = useMessages((state) => state.shortfall);
  return (
    <>
      {problem && <Banner message={problem} isError onDismiss={() => showProblem(undefined)} />}
      {shortfall && (
        <Banner
          lead={shortfall.caveat}
          message={`${shortfall.outcome}.`}
          isError={false}
          onDismiss={() => messageStore.setState({ shortfall: undefined })}
        />
      )}
    </>
  );
}

type Remedy = [label: string, dialog: DialogName];

const FORMAT: Remedy = ['Change the format', 'fieldOptions'];
const TIME: Remedy = ['Change how time is read', 'timeOptions'];
const ENCODING: Remedy = ['Choose an encoding', 'readOptions'];

const REMEDIES: Partial<Record<Notice['kind'], Remedy>> = {
  field: FORMAT,
  number: FORMAT,
  header: ['Set the header', 'fieldOptions'],
  zone: TIME,
  'date order': TIME,
  'no time': TIME,
  encoding: ENCODING,
  binary: ENCODING,
};

const isRemark = ({ kind, isError }: Notice): boolean =>
  !isError && ['header', 'misfit', 'hint'].includes(kind);

/** The tab already says which file a remark is about. */
function withoutPath({ path, message }: Notice): string {
  const text = message.startsWith(`${path}: `) ? message.slice(path.length + 2) : message;
  return text.replace(/^[a-z]+ /, (word) => word[0]!.toUpperCase() + word.slice(1));
}

/** Remarks come and go with a query or a sort, so they stand below the rows, where they push nothing aside. */
export function Notices({ tab, areRemarks = false }: { tab: Tab; areRemarks?: boolean }): ReactNode {
  const notices = useStore(tab.store, ({ status }) => status.notices);
  const isSet = useStore(tab.store, ({ status }) => status.set !== undefined);
  const dismissed = useStore(tab.store, (state) => state.dismissed);
  const search = useStore(tab.store, ({ status, filter }) => `${status.contentId} ${filter.query}`);
  // A remark's count rises during one search. That does not make it a new one.
  const keyOf = ({ topic, message }: Notice): string => (topic ? `${search} ${topic}` : message);
  return notices
    .filter((notice) => isRemark(notice) === areRemarks && !dismissed.includes(keyOf(notice)))
    .map((notice) => {
      const [label, dialog] = REMEDIES[notice.kind] ?? [];
      return (
        <Banner
          key={keyOf(notice)}
          message={areRemarks && !isSet ? withoutPath(notice) : notice.message}
          isError={notice.isError}
          isCalm={areRemarks}
          onDismiss={() => tab.store.setState({ dismissed: [...dismissed, keyOf(notice)] })}
        >
          {label && (
            <button type="button" className="button small" onClick={() => showDialog(dialog)}>
              {label}
            </button>
          )}
        </Banner>
      );
    });
}
