import './filter.css';
import {
  Merge,
  Rows3,
  CaseSensitive,
  CircleHelp,
  EqualNot,
  SlidersHorizontal,
  WholeWord,
} from 'lucide-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { QUERY_MODES, type QueryMode } from '../../shared/view-spec';
import { CommandButton } from '../commands/CommandButton';
import { CommandSwitch } from '../commands/CommandSwitch';
import type { Tab } from '../state/tab';
import { FilterBox } from './FilterBox';
import { HistoryMenu } from './HistoryMenu';
import { describeOptions } from './QuerySummary';

const MODE_LABELS: Record<QueryMode, string> = { keywords: 'Keywords', text: 'Text', regex: 'Regex' };

export function FilterBar({ tab }: { tab: Tab }): ReactElement {
  const {
    mode,
    caseSensitive,
    wholeWord,
    invert,
    entries = false,
    merge = false,
  } = useStore(tab.store, (state) => state.filter);
  const hasOptions = useStore(
    tab.store,
    ({ filter }) => describeOptions(filter).length + filter.anyOf.length + filter.noneOf.length > 0,
  );
  const problem = useStore(tab.store, (state) => state.filterProblem);
  const hasTime = useStore(tab.store, ({ status }) => status.time !== undefined);
  const isSet = useStore(tab.store, ({ status }) => status.set !== undefined);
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
        {(hasTime || entries) && (
          <CommandSwitch
            command="toggleEntries"
            icon={Rows3}
            label="Whole entries"
            hint="Match and show whole entries, stack traces included"
            isOn={entries}
          />
        )}
        {isSet && (
          <CommandSwitch
            command="toggleMerge"
            icon={Merge}
            label="Merged by time"
            hint="Interleave the files by time"
            isOn={merge}
          />
        )}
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
