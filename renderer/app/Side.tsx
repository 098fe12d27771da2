import { useEffect, type ReactElement } from 'react';
import { Group, Panel, Separator } from 'react-resizable-panels';
import { useStore } from 'zustand';
import { WAITING } from '../../shared/status';
import { activateSide } from '../actions/split';
import { MatchesHeader } from '../filter/MatchesHeader';
import { useApp } from '../hooks/stores';
import { PaneView } from '../pane/PaneView';
import { SideHeader } from '../split/SideHeader';
import type { Tab } from '../state/tab';
import { hidesLines, isAtRest, isRefused, type TabState } from '../state/tab-state';
import { Hints } from '../status/Hints';
import { useFields } from './use-fields';

function whyNoLines({ status, records }: TabState): string {
  if (status.isWaiting) return WAITING;
  if (records?.isFinal && status.lineCount > 0) return 'This table has no records.';
  // The notice says why, and nothing more should.
  if (isRefused(status)) return '';
  if (status.isIndexed && isAtRest(status))
    return status.set ? 'There is no text in these files.' : 'This file is empty.';
  if (status.isPaused && status.isMerged) return 'Merging has been cancelled.';
  return status.isPaused || status.notices.some(({ isError }) => isError)
    ? 'Nothing has been read.'
    : 'Reading…';
}

function whyNoMatches({ matches, status, filterProblem }: TabState): string {
  if (filterProblem) return '';
  if (status.isWaiting) return WAITING;
  if (matches?.isFinal) return 'No line matches.';
  return status.hasWork ? 'Searching…' : 'No line matches in the part that has been read.';
}

function Panes({ tab }: { tab: Tab }): ReactElement {
  const hasMatches = useStore(tab.store, ({ matches }) => matches !== undefined);
  const showsLines = useStore(tab.store, (state) => !hidesLines(state));
  const hasAllRows = useStore(tab.store, ({ sorting }) => sorting?.isAlone);
  const noLines = useStore(tab.store, whyNoLines);
  const noMatches = useStore(tab.store, whyNoMatches);
  const hinted = (
    <>
      <p className="outcome">{noMatches}</p>
      <Hints tab={tab} />
    </>
  );
  return (
    <Group orientation="vertical" className="split">
      {showsLines && (
        <Panel id={`lines-${tab.id}`} minSize={60} defaultSize={hasMatches ? '50%' : '100%'}>
          <section className="region" aria-label="Lines">
            <PaneView tab={tab} pane={tab.panes.lines} placeholder={noLines} />
          </section>
        </Panel>
      )}
      {showsLines && hasMatches && <Separator className="divider" aria-label="Height of the matches" />}
      {hasMatches && (
        <Panel id={`matches-${tab.id}`} minSize={90} defaultSize={showsLines ? '50%' : '100%'}>
          <div className={hasAllRows ? 'region has-all-rows' : 'region'}>
            <MatchesHeader tab={tab} />
            <section className="region" aria-label="Matches">
              <PaneView tab={tab} pane={tab.panes.matches} placeholder={hinted} />
            </section>
          </div>
        </Panel>
      )}
    </Group>
  );
}

/** Changing sides replaces the boxes, so the rest of what is being typed would run as commands. */
const isTyping = (): boolean => document.activeElement?.matches(':read-write') ?? false;

function isFocusAstray(): boolean {
  const focused = document.activeElement;
  return focused === document.body || focused?.closest('.side:not(.is-active)') != null;
}

/** The rows of one tab. Beside an `other`, using it makes it the one that the rest of the window is about. */
export function Side({ tab, other }: { tab: Tab; other?: Tab }): ReactElement {
  const isActive = useApp(({ active }) => active === tab);
  const isRight = useApp(({ sides }) => sides[1] === tab);
  useFields(tab);
  useEffect(() => {
    if (isActive && isFocusAstray())
      requestAnimationFrame(() => isFocusAstray() && tab.pane.element?.focus());
  }, [tab, other, isActive]);
  const activate = other && ((): void => activateSide(tab));
  return (
    <div
      className={isActive ? 'region side is-active' : 'region side'}
      role={other && 'group'}
      aria-label={other && (isRight ? 'Right side' : 'Left side')}
      // The bars above may change, which must not move a row before the press has chosen it.
      onPointerDownCapture={({ target }) => (target as Element).closest('.row') ?? activate?.()}
      onMouseDown={activate}
      onFocusCapture={activate}
      onWheelCapture={() => isTyping() || activate?.()}
    >
      {other && <SideHeader tab={tab} other={other} />}
      <Panes tab={tab} />
    </div>
  );
}
