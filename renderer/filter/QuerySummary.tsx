import { Fragment, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount, plural } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { positiveTerms, type Term } from '../../shared/query/query';
import type { FilterSpec } from '../../shared/view-spec';
import { describeTimes } from '../actions/time';
import { colourOf } from '../rows/colours';
import type { Tab } from '../state/tab';

/** More than fit in the line. */
const SHOWN_CLAUSES = 30;

function describeTerm(term: Term): string {
  switch (term.kind) {
    case 'literal':
      return term.text;
    case 'regex':
      return `/${term.typed ?? term.pattern}/`;
    case 'field':
      return `${term.name} ${term.operator === '~' ? 'contains' : term.operator} ${term.value || '""'}`;
    case 'list':
      return `any of ${plural(term.keywords.length, 'keyword')}`;
  }
}

/** What narrows or widens the view besides its terms. */
export function describeOptions({ before, after, range, unique }: FilterSpec): string[] {
  return [
    unique && (unique.by === undefined ? 'unique lines' : `the first of each ${unique.by}`),
    before > 0 && `${formatCount(before)} before`,
    after > 0 && `${formatCount(after)} after`,
    range && `lines ${formatCount(range.from ?? 1)} to ${range.to ? formatCount(range.to) : 'the end'}`,
  ].filter((text) => typeof text === 'string');
}

/** The query in words, each term in the colour of its marks. */
export function QuerySummary({ tab }: { tab: Tab }): ReactElement {
  const query = useStore(tab.store, (state) => state.query);
  const options = useStore(tab.store, ({ filter, status, matches }) =>
    [...describeTimes(filter, status.time?.clock, matches), ...describeOptions(filter)].join(' · '),
  );
  const marked = positiveTerms(query);
  const hasSeveral = query.clauses.length > 1;
  return (
    <p className="query-summary clipped">
      {query.invert && 'all but: '}
      {query.clauses.slice(0, SHOWN_CLAUSES).map((clause, index) => (
        <Fragment key={index}>
          {index > 0 && ' and '}
          {hasSeveral && clause.length > 1 && '('}
          {clause.map((term, at) => (
            <Fragment key={at}>
              {at > 0 && ' or '}
              {term.negated && 'not '}
              <code className="term" data-term={colourOf(marked.indexOf(term))}>
                {showControls(describeTerm(term))}
              </code>
            </Fragment>
          ))}
          {hasSeveral && clause.length > 1 && ')'}
        </Fragment>
      ))}
      {options && query.clauses.length > 0 && ' · '}
      {options}
    </p>
  );
}
