import './detail.css';
import { Text, X } from 'lucide-react';
import { useMemo, useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { DETAIL_LIMIT } from '../../shared/limits';
import type { Detail, LineRef } from '../../shared/rows';
import { CommandButton } from '../commands/CommandButton';
import { useAnswer, type Question } from '../hooks/use-answer';
import { ask } from '../state/bridge';
import { rowAtHand } from '../state/frame';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';
import { FieldList } from './FieldList';
import { LaidOut } from './LaidOut';

const detailOf = (ref?: LineRef): Question<Detail> => ({
  stamp: ({ status, matches, found, records, fields }) => [
    found?.viewId,
    status.contentId,
    // When a file is read in another way, the line is missing until it has been counted again.
    status.set ? status.isIndexed : ref && ref.line < status.lineCount,
    // Its entry is known only once the times are, and the last may still grow.
    status.time && [status.time.id, status.time.isFinal && status.lineCount],
    matches && [matches.viewId, matches.count > 0],
    records && [records.viewId, records.isFinal],
    fields,
  ],
  ask: async ({ id: tabId }) => ref && ask('detail', { tabId, ref }),
  delay: 0,
});

function titleOf({ firstLine, lines }: Detail): string {
  return lines > 1
    ? `Lines ${formatCount(firstLine + 1)} to ${formatCount(firstLine + lines)}`
    : `Line ${formatCount(firstLine + 1)}`;
}

function Body({ tab, detail, showsText }: { tab: Tab; detail: Detail; showsText: boolean }): ReactElement {
  const { marks, record, lines } = detail;
  const text = detail.text.slice(0, DETAIL_LIMIT);
  const textClass = lines > 1 ? 'detail is-entry' : 'detail';
  const goesOn = detail.text.length > DETAIL_LIMIT && (
    <p className="hint">
      The {lines > 1 ? 'entry' : 'line'} goes on past these {formatCount(DETAIL_LIMIT)} characters.
    </p>
  );
  if (!record || showsText)
    return (
      <pre className={textClass} tabIndex={0} data-selectable>
        <LaidOut text={text} marks={marks} />
        {goesOn}
      </pre>
    );
  return (
    <div className="record" data-selectable>
      {record.start > 0 && (
        <pre className="detail">
          <LaidOut text={text.slice(0, record.start)} marks={marks} />
        </pre>
      )}
      <FieldList tab={tab} record={record} text={text} marks={marks} />
      {record.end < text.length && (
        <pre className={textClass}>
          <LaidOut text={text.slice(record.end + 1)} marks={marks} from={record.end + 1} />
          {goesOn}
        </pre>
      )}
    </div>
  );
}

export function DetailPane({ tab }: { tab: Tab }): ReactElement {
  const chosen = useStore(tab.store, ({ current }) => current);
  const pane = useStore(tab.store, () => tab.pane);
  const top = useStore(pane.store, ({ frame }) => rowAtHand(frame, undefined)?.row.ref);
  const { fileId, line } = chosen ?? top ?? {};
  const question = useMemo(
    () => detailOf(fileId === undefined ? undefined : { fileId, line: line! }),
    [fileId, line],
  );
  const detail = useAnswer(tab, question);
  const [showsText, setShowsText] = useState(false);
  return (
    <section className="region" aria-label="Detail">
      <div className="panel-header">
        <h2>{detail ? titleOf(detail) : 'Detail'}</h2>
        <span className="spacer" />
        {detail?.record && (
          <IconButton
            icon={Text}
            label="Show as text"
            aria-pressed={showsText}
            onClick={() => setShowsText(!showsText)}
          />
        )}
        <CommandButton command="toggleDetail" label="Close the detail" icon={X} />
      </div>
      {detail ? (
        <Body tab={tab} detail={detail} showsText={showsText} />
      ) : (
        <p className="empty">Choose a line to see all of it here.</p>
      )}
    </section>
  );
}
