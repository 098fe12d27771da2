import './detail.css';
import { X } from 'lucide-react';
import { useEffect, useMemo, useState, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { DETAIL_LIMIT } from '../../shared/limits';
import { showControls } from '../../shared/placeholders';
import { CommandButton } from '../commands/CommandButton';
import { ask } from '../state/bridge';
import type { Tab } from '../state/tab';
import { layOutJson } from './json-layout';

export function DetailPane({ tab }: { tab: Tab }): ReactElement {
  const ref = useStore(tab.store, (state) => state.current);
  const contentId = useStore(tab.store, ({ status }) => status.contentId);
  // When a file is read in another way, the line is missing until it has been counted again.
  const isReached = useStore(tab.store, ({ status, current }) =>
    status.set ? status.isIndexed : current && current.line < status.lineCount,
  );
  // Its entry is known only once the times are, and the last may still grow.
  const entryVersion = useStore(
    tab.store,
    ({ status: { time, lineCount } }) => time && `${time.id} ${time.isFinal && lineCount}`,
  );
  const [detail, setDetail] = useState<{ firstLine: number; lines: number; text?: string }>({
    firstLine: 0,
    lines: 1,
  });
  useEffect(() => {
    if (!ref) return;
    let isCurrent = true;
    void ask('entryText', { tabId: tab.id, ref }).then(
      (entry) => isCurrent && setDetail(entry ?? { firstLine: ref.line, lines: 1 }),
    );
    return () => void (isCurrent = false);
  }, [tab, ref, contentId, isReached, entryVersion]);
  const { firstLine, lines } = detail;
  const title =
    lines > 1
      ? `Lines ${formatCount(firstLine + 1)} to ${formatCount(firstLine + lines)}`
      : `Line ${formatCount(firstLine + 1)}`;
  const text = ref && detail.text;
  const pieces = useMemo(() => layOutJson(text?.slice(0, DETAIL_LIMIT) ?? ''), [text]);

  return (
    <section className="region" aria-label="Detail">
      <div className="panel-header">
        <h2>{text !== undefined ? title : 'Detail'}</h2>
        <span className="spacer" />
        <CommandButton command="toggleDetail" label="Close the detail" icon={X} />
      </div>
      {text !== undefined ? (
        <pre className={lines > 1 ? 'detail is-entry' : 'detail'} tabIndex={0} data-selectable>
          {pieces.map(({ text, kind }, index) => (
            <span key={index} className={kind}>
              {text.split('\n').map(showControls).join('\n')}
            </span>
          ))}
          {text.length > DETAIL_LIMIT && (
            <p className="hint">
              The {lines > 1 ? 'entry' : 'line'} goes on past these {formatCount(DETAIL_LIMIT)} characters.
            </p>
          )}
        </pre>
      ) : (
        <p className="empty">Choose a line to see all of it here.</p>
      )}
    </section>
  );
}
