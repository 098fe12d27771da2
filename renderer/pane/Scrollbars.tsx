import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import type { Tab } from '../tabs/tab';
import { goToMapped, MatchMap, useMatchMap } from './MatchMap';
import type { Pane } from './pane';
import { Scrollbar } from './Scrollbar';

export function Scrollbars({ id, tab, pane }: { id: string; tab: Tab; pane: Pane }): ReactElement {
  const vertical = useStore(pane.store, (state) => state.vertical);
  const horizontal = useStore(pane.store, (state) => state.horizontal);
  const hasMap = pane.kind === 'lines';
  const bins = useMatchMap(tab, hasMap);
  return (
    <>
      <Scrollbar
        orientation="vertical"
        controls={id}
        thumb={vertical}
        onScroll={(fraction) => pane.scrollToFraction(fraction)}
        onTrackPress={(fraction, trackLength) => hasMap && goToMapped(tab, bins, fraction, trackLength)}
      >
        {hasMap && <MatchMap tab={tab} bins={bins} />}
      </Scrollbar>
      <Scrollbar
        orientation="horizontal"
        controls={id}
        thumb={horizontal}
        onScroll={(fraction) => pane.scrollSidewaysTo(fraction * pane.maxLeft)}
      />
    </>
  );
}
