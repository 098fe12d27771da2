import { CircleAlert, Info, TriangleAlert, X } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useStore } from 'zustand';
import { showControls } from '../../shared/placeholders';
import type { Notice } from '../../shared/status';
import { useMessages } from '../hooks/stores';
import { ask } from '../state/bridge';
import { messageStore, showProblem } from '../state/messages';
import { showDialog, type DialogName } from '../state/store';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';
import { wordedForWindow } from './wording';

interface BannerProps {
  /** A warning that comes first, in bold, where a long message cannot push it out of sight. */
  lead?: string;
  message: string;
  /** Of the file that the message may start with. */
  path?: string;
  /** The tab already says which file that is. */
  isOfTab?: boolean;
  isError: boolean;
  isCalm?: boolean;
  onDismiss: () => void;
  children?: ReactNode;
}

function Banner({
  lead,
  message,
  path: known,
  isOfTab,
  isError,
  isCalm,
  onDismiss,
  children,
}: BannerProps): ReactElement {
  const { text, path, name } = wordedForWindow(message, known);
  const Icon = isError ? CircleAlert : lead ? TriangleAlert : Info;
  return (
    <div className={isError ? 'banner is-error' : isCalm ? 'banner is-calm' : 'banner'} role="alert">
      <Icon size={15} />
      <p>
        {lead && <strong>{showControls(lead)} </strong>}
        {showControls(text)}
        {name && !isOfTab && (
          <span className="banner-file" title={path}>
            {' '}
            {showControls(name)}
          </span>
        )}
      </p>
      {children}
      <IconButton icon={X} label="Dismiss" onClick={onDismiss} />
    </div>
  );
}

function leadOf(caveat: string): string {
  const { text, name } = wordedForWindow(caveat);
  return name ? `${text.slice(0, -1)} (${name}).` : text;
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
          lead={leadOf(shortfall.caveat)}
          message={shortfall.outcome}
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

const isRemark = ({ kind, isError }: Notice): boolean => !isError && ['header', 'misfit'].includes(kind);

/** Remarks come and go with a query or a sort, so they stand below the rows, where they push nothing aside. */
export function Notices({ tab, areRemarks = false }: { tab: Tab; areRemarks?: boolean }): ReactNode {
  const notices = useStore(tab.store, ({ status }) => status.notices);
  const isSet = useStore(tab.store, ({ status }) => status.set !== undefined);
  const dismissed = useStore(tab.store, (state) => state.dismissed);
  const search = useStore(tab.store, ({ status, filter }) => `${status.contentId} ${filter.query}`);
  // A remark's count rises during one search. That does not make it a new one.
  const keyOf = ({ topic, message }: Notice): string => (topic ? `${search} ${topic}` : message);
  return notices
    .filter(
      (notice) =>
        notice.kind !== 'hint' && isRemark(notice) === areRemarks && !dismissed.includes(keyOf(notice)),
    )
    .map((notice) => {
      const [label, dialog] = REMEDIES[notice.kind] ?? [];
      return (
        <Banner
          key={keyOf(notice)}
          message={notice.message}
          path={notice.path}
          isOfTab={areRemarks && !isSet}
          isError={notice.isError}
          isCalm={areRemarks}
          onDismiss={() => tab.store.setState({ dismissed: [...dismissed, keyOf(notice)] })}
        >
          {notice.message.includes('--search-archives') && (
            <button
              type="button"
              className="button small"
              onClick={() => void ask('searchArchives', { tabId: tab.id })}
            >
              Open the archives too
            </button>
          )}
          {label && (
            <button type="button" className="button small" onClick={() => showDialog(dialog)}>
              {label}
            </button>
          )}
        </Banner>
      );
    });
}
