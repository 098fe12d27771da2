import './pane.css';
import { ArrowDown } from 'lucide-react';
import {
  useEffect,
  useLayoutEffect,
  useRef,
  useState,
  type CSSProperties,
  type ReactElement,
  type ReactNode,
} from 'react';
import { flushSync } from 'react-dom';
import { useStore } from 'zustand';
import { plural } from '../../shared/format';
import { useSettings } from '../hooks/stores';
import { RowList } from '../rows/RowList';
import { TableHeader } from '../rows/TableHeader';
import { shownOf } from '../state/columns';
import { metricsAt } from '../state/metrics';
import type { Pane } from '../state/pane';
import type { Tab } from '../state/tab';
import { RowMenu } from './RowMenu';
import { Scrollbars } from './Scrollbars';
import { useWheel } from './use-wheel';

/** Around the line number, and between it and the text. */
const GUTTER_PADDING = 34;
const TEXT_PADDING = 8;
const FONT_SIZE = 13;
/** The most of a row that the name of its file takes. */
const NAME_SHARE = 0.22;

interface Props {
  tab: Tab;
  pane: Pane;
  /** Shown when there are no rows. */
  placeholder: ReactNode;
}

export function PaneView({ tab, pane, placeholder }: Props): ReactElement {
  const room = useRef<HTMLDivElement>(null);
  const [size, setSize] = useState({ width: 0, height: 0 });
  const digits = useStore(tab.store, ({ status }) => Math.max(3, String(status.lineCount).length));
  const isEmpty = useStore(pane.store, ({ frame }) => frame.rows.length === 0);
  const metrics = metricsAt(useSettings(({ zoom }) => (FONT_SIZE * zoom) / 100));
  const tableWidth = useStore(
    tab.store,
    ({ records, columns }) =>
      records && metrics.charWidth * shownOf(columns).reduce((sum, { width }) => sum + width, 0),
  );
  const wraps = useSettings((settings) => settings.wraps) && tableWidth === undefined;
  const waiting = useStore(pane.store, (state) => state.waiting);
  const nameLength = useStore(tab.store, ({ status }) => (status.set ? status.set.longestName + 1 : 0));
  const nameWidth = Math.ceil(Math.min(nameLength * metrics.charWidth, size.width * NAME_SHARE));
  const gutter = nameWidth + Math.ceil(digits * metrics.charWidth) + GUTTER_PADDING;

  useLayoutEffect(() => {
    const element = room.current!;
    const measure = (): void => setSize(element.getBoundingClientRect());
    const observer = new ResizeObserver(measure);
    observer.observe(element);
    // A new pane gets its height only later in this turn, and the observer would tell of that a frame late.
    queueMicrotask(() => flushSync(measure));
    return () => observer.disconnect();
  }, []);
  useLayoutEffect(() => {
    const width = Math.max(10 * metrics.charWidth, size.width - gutter - TEXT_PADDING);
    if (size.height > 0) pane.setViewport({ width, height: size.height, metrics, wraps, tableWidth });
  }, [pane, size, gutter, metrics, wraps, tableWidth]);
  useEffect(() => () => pane.setViewport(undefined), [pane]);
  useWheel(room, pane);

  const id = `${pane.kind}-of-${tab.id}`;
  const style = {
    '--gutter': `${gutter}px`,
    '--name-width': `${nameWidth}px`,
    '--line-height': `${metrics.lineHeight}px`,
    '--font-size': `${metrics.fontSize}px`,
  };
  return (
    <div className="pane" style={style as CSSProperties}>
      {tableWidth !== undefined && <TableHeader tab={tab} pane={pane} />}
      <RowMenu tab={tab}>
        <div className="pane-rows" ref={room}>
          <RowList id={id} tab={tab} pane={pane} height={size.height} />
          {isEmpty && <div className="empty">{placeholder}</div>}
          {waiting !== undefined && (
            <button type="button" className="button primary waiting figures" onClick={() => pane.moveToEnd()}>
              <ArrowDown size={14} /> {waiting > 0 ? plural(waiting, 'new line') : 'Back to the end'}
            </button>
          )}
        </div>
      </RowMenu>
      <Scrollbars id={id} tab={tab} pane={pane} />
    </div>
  );
}
