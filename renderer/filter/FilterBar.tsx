import './filter.css';
import {
  Merge,
  Rows3,
  CaseSensitive,
  EqualNot,
  SlidersHorizontal,
  TextSearch,
  WholeWord,
} from 'lucide-react';
import type { ReactElement } from 'react';
import { useStore } from 'zustand';
import { useShallow } from 'zustand/shallow';
import { QUERY_MODES, type QueryMode } from '../../shared/view-spec';
import { CommandButton } from '../commands/CommandButton';
import { CommandSwitch } from '../commands/CommandSwitch';
import type { Tab } from '../state/tab';
import { FilterBox } from './FilterBox';
import { HistoryMenu } from './HistoryMenu';
import { describeOptions } from './QuerySummary';

const MODE_LABELS: Record<QueryMode, string> = { keywords: 'Keywords', text: 'Text', regex: 'Regex' };

export function FilterBar({ tab, takesFocus }: { tab: Tab; takesFocus: boolean }): ReactElement {
  // Not the query, so that typing draws only the box.
  const [mode, caseSensitive, wholeWord, invert, entries = false, merge = false] = useStore(
    tab.store,
    useShallow(
      ({ filter }) =>
        [
          filter.mode,
          filter.caseSensitive,
          filter.wholeWord,
          filter.invert,
          filter.entries,
          filter.merge,
        ] as const,
    ),
  );
  const hasOptions = useStore(
    tab.store,
    ({ filter }) => describeOptions(filter).length + filter.anyOf.length + filter.noneOf.length > 0,
  );
  const problem = useStore(tab.store, (state) => state.filterProblem);
  const hasTime = useStore(tab.store, ({ status }) => status.time !== undefined);
  const isSet = useStore(tab.store, ({ status }) => status.set !== undefined);
  return (
    <div className="filter-bar" role="search">
      <FilterBox tab={tab} takesFocus={takesFocus}>
        <CommandButton command="toggleCase" icon={CaseSensitive} aria-pressed={caseSensitive} />
        <CommandButton command="toggleWord" icon={WholeWord} aria-pressed={wholeWord} />
        <CommandButton command="toggleInvert" label="Invert" icon={EqualNot} aria-pressed={invert} />
        <HistoryMenu tab={tab} />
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
      <select
        className="field mode"
        aria-label="Mode of the query"
        value={mode}
        onChange={({ target }) => tab.setFilter({ mode: target.value as QueryMode })}
      >
        {QUERY_MODES.map((each) => (
          <option key={each} value={each}>
            {MODE_LABELS[each]}
          </option>
        ))}
      </select>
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
        <CommandSwitch
          command="filterOptions"
          icon={SlidersHorizontal}
          label="Options"
          hint="Context, a range of lines, repeats and keyword lists"
          isOn={hasOptions || undefined}
        />
        <CommandSwitch
          command="find"
          icon={TextSearch}
          label="Find"
          hint="Look for more, and leave the filter as it is"
        />
      </div>
      {problem && (
        <p className="query-problem" role="alert">
          {problem}
        </p>
      )}
    </div>
  );
}
