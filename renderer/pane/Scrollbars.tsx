import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { noteJump } from '../actions/jumps';
import type { Pane } from '../state/pane';
import type { Tab } from '../state/tab';
import { goToMapped, useLanes } from './lanes';
import { MatchMap } from './MatchMap';
import { Scrollbar } from './Scrollbar';

interface Props {
  id: string;
  tab: Tab;
  pane: Pane;
}

function Vertical({ id, tab, pane }: Props): ReactElement {
  const thumb = useStore(pane.store, (state) => state.vertical);
  const lanes = useLanes(tab, pane.kind);
  return (
    <Scrollbar
      orientation="vertical"
      controls={id}
      thumb={thumb}
      onScroll={(fraction) => pane.scrollToFraction(fraction)}
      onPress={() => noteJump(tab)}
      onTrackPress={(fraction, trackLength) => goToMapped(tab, pane.kind, lanes, fraction, trackLength)}
    >
      {(pane.kind === 'lines' || lanes.found.length > 0) && (
        <MatchMap tab={tab} kind={pane.kind} {...lanes} />
      )}
    </Scrollbar>
  );
}

export function Scrollbars({ id, tab, pane }: Props): ReactElement {
  const horizontal = useStore(pane.store, (state) => state.horizontal);
  return (
    <>
      <Vertical id={id} tab={tab} pane={pane} />
      <Scrollbar
        orientation="horizontal"
        controls={id}
        thumb={horizontal}
        onScroll={(fraction) => pane.scrollSidewaysTo(fraction * pane.maxLeft)}
      />
    </>
  );
}
