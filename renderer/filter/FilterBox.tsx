import { Search } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { useStore } from 'zustand';
import type { QueryMode } from '../../shared/view-spec';
import type { Tab } from '../tabs/tab';

export const FILTER_ID = 'filter';

const PLACEHOLDERS: Record<QueryMode, string> = {
  keywords: 'Filter: words, "a phrase", -excluded, this OR that',
  text: 'Filter: exact text',
  regex: 'Filter: a regular expression',
};

/** `children` are the switches inside the box. */
export function FilterBox({ tab, children }: { tab: Tab; children: ReactNode }): ReactElement {
  const { query, mode } = useStore(tab.store, (state) => state.filter);
  const isInvalid = useStore(tab.store, (state) => state.filterProblem !== undefined);
  return (
    <div className="filter-box">
      <Search size={15} className="soft" />
      <div className="filter-text">
        <input
          id={FILTER_ID}
          type="search"
          aria-label="Filter"
          aria-invalid={isInvalid}
          placeholder={PLACEHOLDERS[mode]}
          autoFocus
          autoComplete="off"
          value={query}
          onFocus={() => tab.store.setState({ activePane: 'matches' })}
          onChange={(event) => {
            tab.store.setState({ activePane: 'matches' });
            tab.setFilter({ query: event.target.value });
          }}
        />
      </div>
      {children}
    </div>
  );
}
