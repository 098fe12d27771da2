import { ListFilter } from 'lucide-react';
import { useRef, type ReactElement, type ReactNode } from 'react';
import { useStore } from 'zustand';
import { tokensOf } from '../../shared/query/keywords';
import type { QueryMode } from '../../shared/view-spec';
import { rememberQuery } from '../actions/history';
import { FILTER_ID } from '../commands/filter-id';
import { colourOf } from '../rows/colours';
import type { Tab } from '../state/tab';
import { useCompletion } from './use-completion';

const PLACEHOLDERS: Record<QueryMode, string> = {
  keywords: 'Filter: words, "a phrase", -excluded, this OR that',
  text: 'Filter: exact text',
  regex: 'Filter: a regular expression',
};

/** The query once more, unseen behind the typed one, to colour each term. */
function drawTokens(query: string): ReactNode[] {
  const pieces: ReactNode[] = [];
  let drawn = 0;
  let marked = 0;
  for (const { start, end, term } of tokensOf(query)) {
    const className = !term ? 'is-or' : term.negated ? 'is-negated' : undefined;
    pieces.push(
      query.slice(drawn, start),
      <span key={start} className={className} data-term={className ? undefined : colourOf(marked++)}>
        {query.slice(start, end)}
      </span>,
    );
    drawn = end;
  }
  return [...pieces, `${query.slice(drawn)} `];
}

/** `children` are the switches inside the box. */
export function FilterBox({
  tab,
  takesFocus,
  children,
}: {
  tab: Tab;
  takesFocus: boolean;
  children: ReactNode;
}): ReactElement {
  const { query, mode } = useStore(tab.store, (state) => state.filter);
  const isInvalid = useStore(tab.store, (state) => state.filterProblem !== undefined);
  const completion = useCompletion(tab);
  const tokens = useRef<HTMLDivElement>(null);
  return (
    <div className="query-box">
      <ListFilter size={15} className="soft" />
      <div className="query-text">
        <div className="filter-tokens" ref={tokens} aria-hidden>
          {mode === 'keywords' && drawTokens(query)}
        </div>
        <input
          {...completion.input}
          id={FILTER_ID}
          type="search"
          aria-label="Filter"
          aria-invalid={isInvalid}
          placeholder={PLACEHOLDERS[mode]}
          autoFocus={takesFocus}
          autoComplete="off"
          value={query}
          onFocus={() => tab.store.setState({ activePane: 'matches' })}
          onBlur={() => {
            completion.close();
            rememberQuery(tab);
          }}
          onKeyDown={({ key }) => key === 'Enter' && !completion.list && rememberQuery(tab)}
          onScroll={({ currentTarget }) => tokens.current?.scrollTo(currentTarget.scrollLeft, 0)}
          onChange={(event) => {
            tab.store.setState({ activePane: 'matches' });
            tab.setFilter({ query: event.target.value }, true);
          }}
        />
        {completion.list}
      </div>
      {children}
    </div>
  );
}
