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
  const position = useStore(tab.store, (state) => state.current);
  const contentId = useStore(tab.store, ({ status }) => status.contentId);
  const isThere = useStore(tab.store, ({ status, current = Infinity }) => current < status.lineCount);
  const [detail, setDetail] = useState({ line: 0, text: '' });
  useEffect(() => {
    if (position === undefined || !isThere) return;
    let isCurrent = true;
    const tabId = tab.id;
    void Promise.all([
      ask('rows', { tabId, first: position, count: 1, column: 0 }),
      ask('lineText', { tabId, position }),
    ]).then(([rows, text = '']) => isCurrent && setDetail({ line: rows?.[0]?.line ?? 0, text }));
    return () => void (isCurrent = false);
  }, [tab, position, contentId, isThere]);
  const pieces = useMemo(() => layOutJson(detail.text.slice(0, DETAIL_LIMIT)), [detail]);

  return (
    <section className="region" aria-label="Detail">
      <div className="panel-header">
        <h2>{isThere && detail.line > 0 ? `Line ${formatCount(detail.line)}` : 'Detail'}</h2>
        <span className="spacer" />
        <CommandButton command="toggleDetail" label="Close the detail" icon={X} />
      </div>
      {isThere ? (
        <pre className="detail" tabIndex={0}>
          {pieces.map(({ text, kind }, index) => (
            <span key={index} className={kind}>
              {text.split('\n').map(showControls).join('\n')}
            </span>
          ))}
          {detail.text.length > DETAIL_LIMIT && (
            <p className="hint">The line goes on past these {formatCount(DETAIL_LIMIT)} characters.</p>
          )}
        </pre>
      ) : (
        <p className="empty">Choose a line to see all of it here.</p>
      )}
    </section>
  );
}
