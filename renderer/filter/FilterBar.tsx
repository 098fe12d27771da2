import './filter.css';
import { CaseSensitive, CircleHelp, EqualNot, SlidersHorizontal, WholeWord } from 'lucide-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { QUERY_MODES, type QueryMode } from '../../shared/view-spec';
import { CommandButton } from '../commands/CommandButton';
import type { Tab } from '../state/tab';
import { FilterBox } from './FilterBox';
import { HistoryMenu } from './HistoryMenu';
import { describeOptions } from './QuerySummary';

const MODE_LABELS: Record<QueryMode, string> = { keywords: 'Keywords', text: 'Text', regex: 'Regex' };

export function FilterBar({ tab }: { tab: Tab }): ReactElement {
  const { mode, caseSensitive, wholeWord, invert } = useStore(tab.store, (state) => state.filter);
  const hasOptions = useStore(
    tab.store,
    ({ filter }) => describeOptions(filter).length + filter.anyOf.length + filter.noneOf.length > 0,
  );
  const problem = useStore(tab.store, (state) => state.filterProblem);
  return (
    <div className="filter-bar" role="search">
      <FilterBox tab={tab}>
        <CommandButton command="toggleCase" icon={CaseSensitive} aria-pressed={caseSensitive} />
        <CommandButton command="toggleWord" icon={WholeWord} aria-pressed={wholeWord} />
        <CommandButton command="toggleInvert" label="Invert" icon={EqualNot} aria-pressed={invert} />
      </FilterBox>
      <div className="modes" role="radiogroup" aria-label="Query mode">
        {QUERY_MODES.map((each) => (
          <label key={each}>
            <input
              type="radio"
              name="mode"
              checked={each === mode}
              onChange={() => tab.setFilter({ mode: each })}
            />
            {MODE_LABELS[each]}
          </label>
        ))}
      </div>
      <div className="filter-tools">
        <HistoryMenu tab={tab} />
        <CommandButton
          command="filterOptions"
          icon={SlidersHorizontal}
          className={hasOptions ? 'is-on' : ''}
        />
        <CommandButton command="help" icon={CircleHelp} />
      </div>
      {problem && (
        <p className="filter-problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
