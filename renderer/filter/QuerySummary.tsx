import { X } from 'lucide-react';
import { Fragment, type ReactElement } from 'react';
import { useStore } from 'zustand';
import { formatCount, plural } from '../../shared/format';
import { showControls } from '../../shared/placeholders';
import { branchesOver, positiveTerms, type Clause, type Query, type Term } from '../../shared/query/query';
import type { FilterSpec } from '../../shared/view-spec';
import { describeTimes } from '../actions/time';
import { colourOf } from '../rows/colours';
import type { Tab } from '../state/tab';
import { IconButton } from '../ui/IconButton';

/** More than fit in the line. */
const SHOWN_PARTS = 30;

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

function TermLabel({ term, marked }: { term: Term; marked: Term[] }): ReactElement {
  // What an empty alternative stands for.
  if (term.kind === 'list' && term.negated && term.keywords.length === 0) return <>any line</>;
  return (
    <>
      {term.negated && 'not '}
      <code className="term" data-term={colourOf(marked.indexOf(term))}>
        {showControls(describeTerm(term))}
      </code>
    </>
  );
}

/** `isNested` puts several parts in brackets. */
function joined(parts: ReactElement[], word: string, isNested: boolean): ReactElement {
  const hasBrackets = isNested && parts.length > 1;
  return (
    <>
      {hasBrackets && '('}
      {parts.slice(0, SHOWN_PARTS).map((part, at) => (
        <Fragment key={at}>
          {at > 0 && ` ${word} `}
          {part}
        </Fragment>
      ))}
      {hasBrackets && ')'}
    </>
  );
}

function inWords(query: Query): ReactElement {
  const marked = positiveTerms(query);
  const anyOf = (clause: Clause, isNested: boolean): ReactElement =>
    joined(
      clause.map((term, at) => <TermLabel key={at} term={term} marked={marked} />),
      'or',
      isNested,
    );
  const hasSeveral = query.clauses.length > 1;
  const parts = query.clauses.map((clause) => anyOf(clause, hasSeveral));
  const branches = branchesOver(query, query.clauses.at(-1)).map((clauses) =>
    joined(
      clauses.map((clause) => anyOf(clause, clauses.length > 1)),
      'and',
      true,
    ),
  );
  return joined(query.branches ? parts.with(-1, joined(branches, 'or', hasSeveral)) : parts, 'and', false);
}

/** The query in words, each term in the colour of its marks. */
export function QuerySummary({ tab }: { tab: Tab }): ReactElement {
  const query = useStore(tab.store, (state) => state.query);
  const options = useStore(tab.store, ({ filter, status, matches }) =>
    [...describeTimes(filter, status.time?.clock, matches), ...describeOptions(filter)].join(' · '),
  );
  const alternatives = useStore(tab.store, ({ filter }) => filter.alternatives?.length ?? 0);
  return (
    <>
      <p className="query-summary clipped">
        {query.invert && 'all but: '}
        {inWords(query)}
        {options && query.clauses.length > 0 && ' · '}
        {options}
      </p>
      {alternatives > 0 && (
        <>
          <span className="soft">{plural(alternatives, 'alternative')} from -e</span>
          <IconButton
            icon={X}
            label="Remove the alternatives"
            onClick={() => tab.setFilter({ alternatives: undefined })}
          />
        </>
      )}
    </>
  );
}
