import { ChevronDown, ChevronUp, Maximize2, Minimize2 } from 'lucide-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount } from '../../shared/format';
import { CommandButton } from '../commands/CommandButton';
import type { Tab } from '../state/tab';
import { QuerySummary } from './QuerySummary';
import { SortChip } from './SortChip';

export function MatchesHeader({ tab }: { tab: Tab }): ReactElement {
  // In a sort every row has a place of its own, also within an entry.
  const count = useStore(tab.store, ({ matches }) => (matches?.sorted ? matches.rows : matches?.count) ?? 0);
  const currentMatch = useStore(tab.store, (state) => state.currentMatch);
  const isAlone = useStore(tab.store, (state) => state.showsMatchesOnly);
  const hasAllRows = useStore(tab.store, ({ sorting }) => sorting?.isAlone);
  return (
    <div className="panel-header">
      <h2>{hasAllRows ? 'All rows' : 'Matches'}</h2>
      <SortChip tab={tab} />
      <QuerySummary tab={tab} />
      {currentMatch && (
        <span className="figures soft clipped">
          {formatCount(currentMatch)} of {formatCount(count)}
        </span>
      )}
      <CommandButton command="previousMatch" icon={ChevronUp} disabled={count === 0} />
      <CommandButton command="nextMatch" icon={ChevronDown} disabled={count === 0} />
      {!hasAllRows && (
        <CommandButton
          command="toggleMatchesOnly"
          icon={isAlone ? Minimize2 : Maximize2}
          aria-pressed={isAlone}
        />
      )}
    </div>
  );
}
