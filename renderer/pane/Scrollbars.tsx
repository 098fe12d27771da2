import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import type { Pane } from '../state/pane';
import type { Tab } from '../state/tab';
import { goToMapped, MatchMap, useMatchMap } from './MatchMap';
import { Scrollbar, type ScrollbarProps } from './Scrollbar';

interface Props {
  id: string;
  tab: Tab;
  pane: Pane;
}

function Vertical({
  id,
  pane,
  ...rest
}: Omit<Props, 'tab'> & Pick<ScrollbarProps, 'onTrackPress' | 'children'>): ReactElement {
  const thumb = useStore(pane.store, (state) => state.vertical);
  return (
    <Scrollbar
      orientation="vertical"
      controls={id}
      thumb={thumb}
      onScroll={(fraction) => pane.scrollToFraction(fraction)}
      {...rest}
    />
  );
}

function Mapped({ id, tab, pane }: Props): ReactElement {
  const bins = useMatchMap(tab);
  return (
    <Vertical
      id={id}
      pane={pane}
      onTrackPress={(fraction, trackLength) => goToMapped(tab, bins, fraction, trackLength)}
    >
      <MatchMap tab={tab} bins={bins} />
    </Vertical>
  );
}

export function Scrollbars({ id, tab, pane }: Props): ReactElement {
  const horizontal = useStore(pane.store, (state) => state.horizontal);
  return (
    <>
      {pane.kind === 'lines' ? <Mapped id={id} tab={tab} pane={pane} /> : <Vertical id={id} pane={pane} />}
      <Scrollbar
        orientation="horizontal"
        controls={id}
        thumb={horizontal}
        onScroll={(fraction) => pane.scrollSidewaysTo(fraction * pane.maxLeft)}
      />
    </>
  );
}
